// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Namehash} from "../utils/Namehash.sol";
import {ENS} from "./ENS.sol";
import {ENSRegistry} from "./ENSRegistry.sol";

/// @title A registry that takes over from an older one
/// @notice A node with no record here is read from the old registry. Its owner there may write it
/// here, and that first write carries over the fields that it does not set. A child that its parent
/// reassigns starts afresh.
/// @dev Until `closeFallback`, the old registry is trusted with every node that has no record here.
contract ENSRegistryWithFallback is ENSRegistry {
    struct Subnode {
        bytes32 parent;
        bytes32 labelhash;
    }

    /// @notice The registry that this one takes over from.
    ENS public immutable old;

    /// @notice Whether the old registry is no longer read.
    bool public fallbackClosed;

    /// @notice The old registry is no longer read, for good.
    event FallbackClosed();

    /// @notice There is no contract at `old`.
    error OldRegistryNotContract(address old);

    /// @notice Only the owner of the root may do this, and `caller` is not.
    error NotRootOwner(address caller);

    /// @notice The fallback has been closed.
    error FallbackAlreadyClosed();

    constructor(ENS oldRegistry) {
        if (address(oldRegistry).code.length == 0) revert OldRegistryNotContract(address(oldRegistry));
        old = oldRegistry;
    }

    /// @notice Copies the owner, resolver and TTL of each subnode from the old registry, with the
    /// events of `setSubnodeRecord`. It passes over those that have a record here, or none there.
    /// @dev The root's owner may copy any name, and anyone else only their own.
    function copyRecords(Subnode[] calldata subnodes) external {
        if (fallbackClosed) revert FallbackAlreadyClosed();
        bool ownsRoot = msg.sender == owner(Namehash.ROOT);

        for (uint256 i; i < subnodes.length; ++i) {
            Subnode calldata subnode = subnodes[i];
            bytes32 node = Namehash.child(subnode.parent, subnode.labelhash);
            if (recordExists(node)) continue;

            (address oldOwner, address oldResolver, uint64 oldTtl) = (
                old.owner(node),
                old.resolver(node),
                old.ttl(node)
            );
            if (!ownsRoot && msg.sender != oldOwner) revert NotRootOwner(msg.sender);
            if (oldOwner == address(0) && oldResolver == address(0) && oldTtl == 0) continue;

            _setSubnodeRecord(subnode.parent, subnode.labelhash, oldOwner, oldResolver, oldTtl);
        }
    }

    /// @notice Stops reading the old registry, for good. Names that were not copied cease to exist.
    function closeFallback() external {
        if (msg.sender != owner(Namehash.ROOT)) revert NotRootOwner(msg.sender);
        if (fallbackClosed) revert FallbackAlreadyClosed();

        fallbackClosed = true;
        emit FallbackClosed();
    }

    /// @inheritdoc ENS
    function owner(bytes32 node) public view override returns (address) {
        return _fallsBack(node) ? old.owner(node) : super.owner(node);
    }

    /// @inheritdoc ENS
    function resolver(bytes32 node) public view override returns (address) {
        return _fallsBack(node) ? old.resolver(node) : super.resolver(node);
    }

    /// @inheritdoc ENS
    function ttl(bytes32 node) public view override returns (uint64) {
        return _fallsBack(node) ? old.ttl(node) : super.ttl(node);
    }

    /// @dev Carrying a record over emits nothing, because no getter's answer changes.
    function _recordToWrite(bytes32 node) internal override returns (Record storage) {
        if (_fallsBack(node)) {
            _records[node] = Record(_ownerToStore(old.owner(node)), old.ttl(node), old.resolver(node));
        }
        return super._recordToWrite(node);
    }

    function _checkCaller(bytes32 node) internal view override {
        _checkActsFor(owner(node), node);
    }

    /// @dev A stored zero would mean "no record", and a deleted name would come back from `old`.
    function _ownerToStore(address newOwner) internal view override returns (address) {
        return newOwner == address(0) ? address(this) : newOwner;
    }

    function _fallsBack(bytes32 node) private view returns (bool) {
        return !recordExists(node) && !fallbackClosed;
    }
}
