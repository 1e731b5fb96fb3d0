// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {IABIResolver} from "./IABIResolver.sol";

/// @title ABI records
abstract contract ABIResolver is IABIResolver, ResolverBase {
    mapping(uint64 version => mapping(bytes32 node => mapping(uint256 contentType => bytes))) private _abis;

    /// @notice A content type is a power of two, and `contentType` is not.
    error InvalidContentType(uint256 contentType);

    /// @notice Sets the ABI of `node` in one encoding: 1 JSON, 2 zlib, 4 CBOR, 8 URI. Empty deletes it.
    function setABI(bytes32 node, uint256 contentType, bytes calldata data) external onlyWriter(node) {
        if (contentType == 0 || contentType & (contentType - 1) != 0) revert InvalidContentType(contentType);

        _abis[_version(node)][node][contentType] = data;
        emit ABIChanged(node, contentType);
    }

    /// @inheritdoc IABIResolver
    function ABI(bytes32 node, uint256 contentTypes) external view returns (uint256, bytes memory) {
        mapping(uint256 => bytes) storage abis = _abis[_version(node)][node];
        for (uint256 contentType = 1; contentType != 0 && contentType <= contentTypes; contentType <<= 1) {
            if (contentType & contentTypes != 0 && abis[contentType].length != 0)
                return (contentType, abis[contentType]);
        }
        return (0, "");
    }
}
