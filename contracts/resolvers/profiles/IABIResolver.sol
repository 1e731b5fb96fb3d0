// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The ABI of the contract behind a name (EIP-205)
interface IABIResolver {
    /// @notice The ABI of `node` in the encoding `contentType` changed.
    event ABIChanged(bytes32 indexed node, uint256 indexed contentType);

    /// @notice The ABI of `node` in the lowest of `contentTypes`, a bit mask, that is stored.
    /// @return The content type and the ABI, or zero and empty.
    function ABI(bytes32 node, uint256 contentTypes) external view returns (uint256, bytes memory);
}
