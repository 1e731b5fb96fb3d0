// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {ITextResolver} from "./ITextResolver.sol";

/// @title Text records
abstract contract TextResolver is ITextResolver, ResolverBase {
    mapping(uint64 version => mapping(bytes32 node => mapping(string key => string))) private _texts;

    /// @notice Sets the text of `node` under `key`. Empty deletes it.
    function setText(bytes32 node, string calldata key, string calldata value) external onlyWriter(node) {
        _texts[_version(node)][node][key] = value;
        emit TextChanged(node, key, key, value);
    }

    /// @inheritdoc ITextResolver
    function text(bytes32 node, string calldata key) external view returns (string memory) {
        return _texts[_version(node)][node][key];
    }
}
