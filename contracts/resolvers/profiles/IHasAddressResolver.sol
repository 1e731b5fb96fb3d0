// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Tells a name's own address from its default one (ENSIP-19)
interface IHasAddressResolver {
    /// @notice Whether `node` has an address that was set for `coinType` itself.
    function hasAddr(bytes32 node, uint256 coinType) external view returns (bool);
}
