// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {AddrResolver} from "./AddrResolver.sol";
import {IInterfaceResolver} from "./IInterfaceResolver.sol";

/// @title Interface records
abstract contract InterfaceResolver is IInterfaceResolver, AddrResolver {
    mapping(uint64 version => mapping(bytes32 node => mapping(bytes4 interfaceID => address))) private _implementers;

    /// @notice Names the contract that implements `interfaceID` for `node`. Zero deletes the record.
    function setInterface(bytes32 node, bytes4 interfaceID, address implementer) external onlyWriter(node) {
        _implementers[_version(node)][node][interfaceID] = implementer;
        emit InterfaceChanged(node, interfaceID, implementer);
    }

    /// @inheritdoc IInterfaceResolver
    function interfaceImplementer(bytes32 node, bytes4 interfaceID) external view returns (address) {
        address implementer = _implementers[_version(node)][node][interfaceID];
        if (implementer != address(0)) return implementer;

        address target = addr(node);
        return ERC165Checker.supportsInterface(target, interfaceID) ? target : address(0);
    }
}
