// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ResolverBase} from "../ResolverBase.sol";
import {IPubkeyResolver} from "./IPubkeyResolver.sol";

/// @title The public key record
abstract contract PubkeyResolver is IPubkeyResolver, ResolverBase {
    struct Point {
        bytes32 x;
        bytes32 y;
    }

    mapping(uint64 version => mapping(bytes32 node => Point)) private _pubkeys;

    /// @notice Sets the public key of `node` to the point (`x`, `y`).
    function setPubkey(bytes32 node, bytes32 x, bytes32 y) external onlyWriter(node) {
        _pubkeys[_version(node)][node] = Point(x, y);
        emit PubkeyChanged(node, x, y);
    }

    /// @inheritdoc IPubkeyResolver
    function pubkey(bytes32 node) external view returns (bytes32 x, bytes32 y) {
        Point storage point = _pubkeys[_version(node)][node];
        return (point.x, point.y);
    }
}
