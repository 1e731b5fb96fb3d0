// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The text records of a name (ENSIP-5)
interface ITextResolver {
    /// @notice The text of `node` under `key` is now `value`.
    event TextChanged(bytes32 indexed node, string indexed indexedKey, string key, string value);

    /// @notice The text of `node` under `key`, or empty.
    function text(bytes32 node, string calldata key) external view returns (string memory);
}
