// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title A resolver that also answers for the names beneath its own (ENSIP-10)
interface IExtendedResolver {
    /// @notice Answers the resolver call `data` for `name`, which is in DNS wire format.
    function resolve(bytes calldata name, bytes calldata data) external view returns (bytes memory);
}
