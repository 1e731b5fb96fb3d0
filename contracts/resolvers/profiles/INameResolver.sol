// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The name in a reverse record (EIP-181)
interface INameResolver {
    /// @notice `node` now claims `name`.
    event NameChanged(bytes32 indexed node, string name);

    /// @notice The name that `node` claims. Believe it only when it resolves back to the address.
    function name(bytes32 node) external view returns (string memory);
}
