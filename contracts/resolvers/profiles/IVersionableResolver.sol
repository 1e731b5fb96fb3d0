// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Records that can be cleared all at once
interface IVersionableResolver {
    /// @notice Every record of `node` was cleared.
    event VersionChanged(bytes32 indexed node, uint64 newVersion);

    /// @notice How many times the records of `node` have been cleared.
    function recordVersions(bytes32 node) external view returns (uint64);
}
