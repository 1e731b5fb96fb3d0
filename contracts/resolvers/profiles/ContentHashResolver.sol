// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {IContentHashResolver} from "./IContentHashResolver.sol";

/// @title The contenthash record
abstract contract ContentHashResolver is IContentHashResolver, ResolverBase {
    mapping(uint64 version => mapping(bytes32 node => bytes)) private _contenthashes;

    /// @notice Sets the contenthash of `node`. Empty deletes it.
    function setContenthash(bytes32 node, bytes calldata hash) external onlyWriter(node) {
        _contenthashes[_version(node)][node] = hash;
        emit ContenthashChanged(node, hash);
    }

    /// @inheritdoc IContentHashResolver
    function contenthash(bytes32 node) external view returns (bytes memory) {
        return _contenthashes[_version(node)][node];
    }
}
