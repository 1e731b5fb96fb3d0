// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Describes the wrapper's tokens to wallets
interface IMetadataService {
    /// @notice The URI of the metadata of the name whose node is `id`.
    function uri(uint256 id) external view returns (string memory);
}

/// @title Describes the registrar's tokens to wallets
interface IRegistrarMetadata {
    /// @notice The URI of the metadata of the name whose labelhash is `id`.
    function tokenURI(uint256 id) external view returns (string memory);
}
