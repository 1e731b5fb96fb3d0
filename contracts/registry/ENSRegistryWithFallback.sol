// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Namehash} from "../utils/Namehash.sol";
import {ENS} from "./ENS.sol";
import {ENSRegistry} from "./ENSRegistry.sol";
import {Entry} from "./Entry.sol";

/// @title A registry that takes over from an older one
/// @notice A node with no record here is read from the old registry. Its owner there may write it
/// here, and that first write carries over the fields that it does not set. A child that its parent
/// reassigns starts afresh.
/// @dev Until `closeFallback`, the old registry is trusted with every node that has no record here.
/// A node does not tell its parents, so that holds beneath a name that has another owner here, too.
contract ENSRegistryWithFallback is ENSRegistry {
    struct Subnode {
        bytes32 parent;
        bytes32 labelhash;
    }

    /// @param owner The owner that the caller found in the old registry.
    /// @param resolver The resolver that it found there.
    struct VettedSubnode {
        bytes32 parent;
        bytes32 labelhash;
        address owner;
        address resolver;
    }

    struct OldRecord {
        address owner;
        address resolver;
        uint64 ttl;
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

    /// @notice `parent` was registered here as a free name, so it has no children to take over.
    error ParentStartedHere(bytes32 parent);

    constructor(ENS oldRegistry) {
        if (address(oldRegistry).code.length == 0) revert OldRegistryNotContract(address(oldRegistry));
        old = oldRegistry;
    }

    /// @notice Copies the owner, resolver and TTL of each subnode from the old registry, with the
    /// events of `setSubnodeRecord`. It passes over those that have a record here, or none there.
    /// @dev The root's owner may copy any name, and anyone else only their own. Beneath a parent that
    /// `startedHere`, only that parent's owner copies: the root's passes over, and others are refused.
    function copyRecords(Subnode[] calldata subnodes) external {
        if (fallbackClosed) revert FallbackAlreadyClosed();
        bool ownsRoot = msg.sender == owner(Namehash.ROOT);

        for (uint256 i; i < subnodes.length; ++i) {
            (bytes32 parent, bytes32 labelhash) = (subnodes[i].parent, subnodes[i].labelhash);
            bytes32 node = Namehash.child(parent, labelhash);
            if (recordExists(node)) continue;

            OldRecord memory record = _oldRecord(node);
            if (!ownsRoot && msg.sender != record.owner) revert NotRootOwner(msg.sender);

            if (!startedHere(parent) || msg.sender == owner(parent)) _copy(parent, labelhash, record);
            else if (!ownsRoot) revert ParentStartedHere(parent);
        }
    }

    /// @notice As `copyRecords`, for names whose history the root's owner has checked, beneath any
    /// parent. It passes over those whose owner or resolver has changed since.
    function copyVetted(VettedSubnode[] calldata subnodes) external {
        if (msg.sender != owner(Namehash.ROOT)) revert NotRootOwner(msg.sender);
        if (fallbackClosed) revert FallbackAlreadyClosed();

        for (uint256 i; i < subnodes.length; ++i) {
            VettedSubnode calldata subnode = subnodes[i];
            bytes32 node = Namehash.child(subnode.parent, subnode.labelhash);
            if (recordExists(node)) continue;

            OldRecord memory record = _oldRecord(node);
            if (record.owner != subnode.owner || record.resolver != subnode.resolver) continue;

            _copy(subnode.parent, subnode.labelhash, record);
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

    /// @notice Whether `node` was given out here as a free name while the fallback was open. Whoever
    /// holds it in the old registry did not get it from its owner here.
    function startedHere(bytes32 node) public view returns (bool) {
        return _records[node].entry.startedHere();
    }

    /// @dev Carrying a record over emits nothing, because no getter's answer changes.
    function _entryToWrite(bytes32 node, Record storage record) internal override returns (Entry) {
        if (_fallsBack(node)) {
            OldRecord memory carried = _oldRecord(node);
            Entry entry = Entry.wrap(0).withOwner(_ownerToStore(carried.owner)).withTtl(carried.ttl);
            record.entry = _withResolver(record, entry, carried.resolver);
        }
        return super._entryToWrite(node, record);
    }

    function _assigned(bytes32 subnode, Entry entry, address newOwner) internal view override returns (Entry) {
        if (!fallbackClosed && newOwner != address(0) && owner(subnode) == address(0)) entry = entry.asStartedHere();
        return entry.withOwner(_ownerToStore(newOwner));
    }

    function _checkCaller(bytes32 node) internal view override {
        _checkActsFor(owner(node), node);
    }

    /// @dev A stored zero would mean "no record", and a deleted name would come back from `old`.
    function _ownerToStore(address newOwner) internal view override returns (address) {
        return newOwner == address(0) ? address(this) : newOwner;
    }

    function _copy(bytes32 parent, bytes32 labelhash, OldRecord memory record) private {
        if (record.owner == address(0) && record.resolver == address(0) && record.ttl == 0) return;

        _setSubnodeRecord(parent, labelhash, record.owner, record.resolver, record.ttl);
    }

    function _oldRecord(bytes32 node) private view returns (OldRecord memory) {
        return OldRecord(old.owner(node), old.resolver(node), old.ttl(node));
    }

    function _fallsBack(bytes32 node) private view returns (bool) {
        return !recordExists(node) && !fallbackClosed;
    }
}
