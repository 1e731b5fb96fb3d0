// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {INameResolver} from "./INameResolver.sol";

/// @title The name in a reverse record
abstract contract NameResolver is INameResolver, ResolverBase {
    mapping(uint64 version => mapping(bytes32 node => string)) private _names;

    /// @notice Sets the name that `node` claims. Empty deletes it.
    function setName(bytes32 node, string calldata newName) external onlyWriter(node) {
        _names[_version(node)][node] = newName;
        emit NameChanged(node, newName);
    }

    /// @inheritdoc INameResolver
    function name(bytes32 node) external view returns (string memory) {
        return _names[_version(node)][node];
    }
}
