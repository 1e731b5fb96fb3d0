// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The content that a name stands for (ENSIP-7)
interface IContentHashResolver {
    /// @notice The contenthash of `node` is now `hash`.
    event ContenthashChanged(bytes32 indexed node, bytes hash);

    /// @notice The contenthash of `node`, or empty.
    function contenthash(bytes32 node) external view returns (bytes memory);
}
