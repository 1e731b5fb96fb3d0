// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {IAddressResolver} from "./IAddressResolver.sol";
import {IAddrResolver} from "./IAddrResolver.sol";

/// @title Address records. Coin type 60 is the address on this chain.
abstract contract AddrResolver is IAddrResolver, IAddressResolver, ResolverBase {
    uint256 private constant COIN_TYPE_ETH = 60;

    mapping(uint64 version => mapping(bytes32 node => mapping(uint256 coinType => bytes))) private _addresses;

    /// @notice An address of coin type 60 has 20 bytes, or none; `addressBytes` does not.
    error InvalidEVMAddress(bytes addressBytes);

    /// @notice Sets the address of `node` on this chain.
    function setAddr(bytes32 node, address a) external onlyWriter(node) {
        Head storage head = _heads[node];
        (head.hasAddr, head.addr) = (true, a);

        emit AddressChanged(node, COIN_TYPE_ETH, abi.encodePacked(a));
        emit AddrChanged(node, a);
    }

    /// @notice Sets the address of `node` for `coinType`. Empty deletes it.
    function setAddr(bytes32 node, uint256 coinType, bytes calldata a) external onlyWriter(node) {
        emit AddressChanged(node, coinType, a);
        if (coinType != COIN_TYPE_ETH) {
            _addresses[_version(node)][node][coinType] = a;
            return;
        }

        if (a.length != 0 && a.length != 20) revert InvalidEVMAddress(a);
        Head storage head = _heads[node];
        (head.hasAddr, head.addr) = (a.length != 0, address(bytes20(a)));
        emit AddrChanged(node, head.addr);
    }

    /// @inheritdoc IAddressResolver
    function addr(bytes32 node, uint256 coinType) external view returns (bytes memory) {
        Head storage head = _heads[node];
        if (coinType != COIN_TYPE_ETH) return _addresses[head.version][node][coinType];
        return head.hasAddr ? abi.encodePacked(head.addr) : bytes("");
    }

    /// @inheritdoc IAddrResolver
    function addr(bytes32 node) public view returns (address payable) {
        return payable(_heads[node].addr);
    }
}
