// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The contracts that implement interfaces for a name (ENSIP-8)
interface IInterfaceResolver {
    /// @notice `implementer` now implements `interfaceID` for `node`.
    event InterfaceChanged(bytes32 indexed node, bytes4 indexed interfaceID, address implementer);

    /// @notice The implementer that is set for `interfaceID`; or else the address of `node`, when that
    /// declares the interface by EIP-165; or else zero.
    function interfaceImplementer(bytes32 node, bytes4 interfaceID) external view returns (address);
}
