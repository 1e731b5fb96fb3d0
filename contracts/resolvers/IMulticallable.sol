// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Many resolver calls in one
interface IMulticallable {
    /// @notice Makes each call with the caller's own rights. One revert undoes all, and keeps its reason.
    function multicall(bytes[] calldata data) external returns (bytes[] memory results);

    /// @notice As `multicall`, but the first argument of each call must be `node`. Zero checks nothing.
    /// @dev This lets a contract pass on a stranger's calls without lending its rights to other names.
    function multicallWithNodeCheck(bytes32 node, bytes[] calldata data) external returns (bytes[] memory results);
}
