// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {CoinTypes} from "../../utils/CoinTypes.sol";
import {ResolverBase} from "../ResolverBase.sol";
import {IAddressResolver} from "./IAddressResolver.sol";
import {IAddrResolver} from "./IAddrResolver.sol";
import {IHasAddressResolver} from "./IHasAddressResolver.sol";

/// @title Address records. Coin type 60 is the address on this chain.
/// @notice The default address answers for every EVM chain that has none of its own (ENSIP-19).
abstract contract AddrResolver is IAddrResolver, IAddressResolver, IHasAddressResolver, ResolverBase {
    mapping(uint64 version => mapping(bytes32 node => mapping(uint256 coinType => bytes))) private _addresses;

    /// @notice An address on an EVM chain has 20 bytes, or none; `addressBytes` does not.
    error InvalidEVMAddress(bytes addressBytes);

    /// @notice Sets the address of `node` on this chain. Zero is an address too, and hides the default one.
    function setAddr(bytes32 node, address a) external onlyWriter(node) {
        Head storage head = _heads[node];
        (head.hasAddr, head.addr) = (true, a);

        emit AddressChanged(node, CoinTypes.ETH, abi.encodePacked(a));
        emit AddrChanged(node, a);
    }

    /// @notice Sets the address of `node` for `coinType`. Empty deletes it.
    function setAddr(bytes32 node, uint256 coinType, bytes calldata a) external onlyWriter(node) {
        emit AddressChanged(node, coinType, a);
        Head storage head = _heads[node];
        if (coinType == CoinTypes.ETH) {
            (head.hasAddr, head.addr) = (_isEvmAddress(a), address(bytes20(a)));
            emit AddrChanged(node, head.addr);
            return;
        }

        if (coinType >= CoinTypes.DEFAULT && CoinTypes.isEvm(coinType)) {
            bool isSet = _isEvmAddress(a);
            if (coinType == CoinTypes.DEFAULT) head.hasDefaultAddr = isSet;
        }
        _addresses[head.version][node][coinType] = a;
    }

    /// @inheritdoc IAddressResolver
    function addr(bytes32 node, uint256 coinType) external view returns (bytes memory) {
        bytes memory own = _ownAddress(node, coinType);
        if (own.length != 0 || !_heads[node].hasDefaultAddr || !CoinTypes.isEvm(coinType)) return own;
        return _ownAddress(node, CoinTypes.DEFAULT);
    }

    /// @inheritdoc IHasAddressResolver
    function hasAddr(bytes32 node, uint256 coinType) external view returns (bool) {
        return _ownAddress(node, coinType).length != 0;
    }

    /// @inheritdoc IAddrResolver
    function addr(bytes32 node) public view returns (address payable) {
        Head storage head = _heads[node];
        (bool isOwn, bool hasDefault, address own) = (head.hasAddr, head.hasDefaultAddr, head.addr);
        if (isOwn || !hasDefault) return payable(own);
        return payable(address(bytes20(_ownAddress(node, CoinTypes.DEFAULT))));
    }

    function _ownAddress(bytes32 node, uint256 coinType) private view returns (bytes memory) {
        Head storage head = _heads[node];
        if (coinType != CoinTypes.ETH) return _addresses[head.version][node][coinType];
        return head.hasAddr ? abi.encodePacked(head.addr) : bytes("");
    }

    /// @dev False for no bytes. Reverts for any that are not an address.
    function _isEvmAddress(bytes calldata a) private pure returns (bool) {
        if (a.length != 0 && a.length != 20) revert InvalidEVMAddress(a);
        return a.length != 0;
    }
}
