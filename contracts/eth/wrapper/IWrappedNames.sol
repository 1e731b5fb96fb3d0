// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title What the controller and the metadata need of the wrapper
interface IWrappedNames {
    /// @notice Renews a `.eth` name in the registrar, and in the wrapper if it is wrapped. For controllers only.
    /// @return expires Its expiry in the registrar.
    function renew(uint256 tokenId, uint256 duration) external returns (uint256 expires);

    /// @notice The name of `node` in DNS wire format, or empty if it has never been wrapped.
    function names(bytes32 node) external view returns (bytes memory);

    /// @notice The holder, fuses and expiry of the name whose node is `id`.
    function getData(uint256 id) external view returns (address owner, uint32 fuses, uint64 expiry);
}
