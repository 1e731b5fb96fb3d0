// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The addresses of a name on other chains (ENSIP-9)
interface IAddressResolver {
    /// @notice The address of `node` for `coinType` is now `newAddress`.
    event AddressChanged(bytes32 indexed node, uint256 coinType, bytes newAddress);

    /// @notice The address of `node` for a SLIP-44 `coinType`, in that coin's binary form, or empty.
    function addr(bytes32 node, uint256 coinType) external view returns (bytes memory);
}
