// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The address of a name on this chain (EIP-137)
interface IAddrResolver {
    /// @notice The address of `node` is now `a`.
    event AddrChanged(bytes32 indexed node, address a);

    /// @notice The address of `node`, or zero.
    function addr(bytes32 node) external view returns (address payable);
}
