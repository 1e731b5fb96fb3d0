// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title What a resolver needs of ENS's name wrapper
interface INameWrapper {
    /// @notice The holder of the wrapped name whose node is `id`.
    function ownerOf(uint256 id) external view returns (address);
}
