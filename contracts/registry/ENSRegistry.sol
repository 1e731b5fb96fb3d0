// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {Namehash} from "../utils/Namehash.sol";
import {ENS} from "./ENS.sol";
import {Entry} from "./Entry.sol";

/// @title The registry of names
/// @notice The deployer owns the root. `multicall` makes many writes with the caller's own rights.
/// @dev A name that is created with its resolver takes one storage slot, since its entry holds only
/// a short key into a table of resolvers. Where a resolver is kept shows in gas, and in nothing else.
contract ENSRegistry is ENS, Multicall {
    /// @param ownResolver Zero, unless the entry's key is `OWN_SLOT`. A key never leaves that value.
    struct Record {
        Entry entry;
        address ownResolver;
    }

    /// @dev An entry's key is one of these two, or `IN_TABLE` plus the resolver's last 30 bits.
    uint256 private constant NO_RESOLVER = 0;
    uint256 private constant OWN_SLOT = 1;
    uint256 private constant IN_TABLE = 1 << 30;

    mapping(bytes32 node => Record) internal _records;
    mapping(address owner => mapping(address operator => bool)) private _operators;

    /// @dev The first resolver to need a key has it for good. Any other with that key goes in names' own slots.
    mapping(uint256 key => address) private _resolvers;

    /// @notice `caller` is neither the owner of `node` nor an operator of that owner.
    error NotNodeOwner(bytes32 node, address caller);

    constructor() {
        _records[Namehash.ROOT].entry = Entry.wrap(0).withOwner(msg.sender);
    }

    /// @inheritdoc ENS
    function setRecord(bytes32 node, address newOwner, address newResolver, uint64 newTtl) external {
        Record storage record = _records[node];
        Entry entry = _entryToWrite(node, record).withOwner(_ownerToStore(newOwner));
        emit Transfer(node, newOwner);

        record.entry = _withResolverAndTtl(node, record, entry, newResolver, newTtl);
    }

    /// @inheritdoc ENS
    function setSubnodeRecord(
        bytes32 node,
        bytes32 label,
        address newOwner,
        address newResolver,
        uint64 newTtl
    ) external {
        _checkCaller(node);

        _setSubnodeRecord(node, label, newOwner, newResolver, newTtl);
    }

    /// @inheritdoc ENS
    function setSubnodeOwner(bytes32 node, bytes32 label, address newOwner) external returns (bytes32 subnode) {
        _checkCaller(node);

        subnode = Namehash.child(node, label);
        Record storage record = _records[subnode];
        record.entry = _withRoomForResolver(_assigned(subnode, record.entry, newOwner));
        emit NewOwner(node, label, newOwner);
    }

    /// @inheritdoc ENS
    function setResolver(bytes32 node, address newResolver) external {
        Record storage record = _records[node];
        Entry entry = _entryToWrite(node, record);

        if (entry.resolverKey() == OWN_SLOT) record.ownResolver = newResolver;
        else record.entry = _withResolver(record, entry, newResolver);
        emit NewResolver(node, newResolver);
    }

    /// @inheritdoc ENS
    function setOwner(bytes32 node, address newOwner) external {
        Record storage record = _records[node];
        record.entry = _entryToWrite(node, record).withOwner(_ownerToStore(newOwner));
        emit Transfer(node, newOwner);
    }

    /// @inheritdoc ENS
    function setTTL(bytes32 node, uint64 newTtl) external {
        Record storage record = _records[node];
        record.entry = _entryToWrite(node, record).withTtl(newTtl);
        emit NewTTL(node, newTtl);
    }

    /// @inheritdoc ENS
    function setApprovalForAll(address operator, bool approved) external {
        _operators[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    /// @inheritdoc ENS
    function isApprovedForAll(address account, address operator) external view returns (bool) {
        return _operators[account][operator];
    }

    /// @inheritdoc ENS
    function owner(bytes32 node) public view virtual returns (address) {
        address stored = _records[node].entry.owner();
        return stored == address(this) ? address(0) : stored;
    }

    /// @inheritdoc ENS
    function resolver(bytes32 node) public view virtual returns (address) {
        Record storage record = _records[node];
        return _resolverOf(record, record.entry);
    }

    /// @inheritdoc ENS
    function ttl(bytes32 node) public view virtual returns (uint64) {
        return _records[node].entry.ttl();
    }

    /// @inheritdoc ENS
    function recordExists(bytes32 node) public view returns (bool) {
        return _records[node].entry.owner() != address(0);
    }

    function _setSubnodeRecord(
        bytes32 node,
        bytes32 label,
        address newOwner,
        address newResolver,
        uint64 newTtl
    ) internal {
        bytes32 subnode = Namehash.child(node, label);
        Record storage record = _records[subnode];
        Entry entry = _assigned(subnode, record.entry, newOwner);
        emit NewOwner(node, label, newOwner);

        record.entry = _withRoomForResolver(_withResolverAndTtl(subnode, record, entry, newResolver, newTtl));
    }

    /// @dev The stored entry of `node`, for a caller who may write it.
    function _entryToWrite(bytes32 node, Record storage record) internal virtual returns (Entry entry) {
        entry = record.entry;
        _checkActsFor(entry.owner(), node);
    }

    /// @dev Stores `newResolver`, and returns `entry` with the key to it. The caller stores that entry.
    function _withResolver(Record storage record, Entry entry, address newResolver) internal returns (Entry) {
        uint256 key = entry.resolverKey() == OWN_SLOT ? OWN_SLOT : _keyFor(newResolver);
        if (key == OWN_SLOT) record.ownResolver = newResolver;
        return entry.withResolverKey(key);
    }

    /// @dev The entry of `subnode` once it has been given to `newOwner` from above.
    function _assigned(bytes32, Entry entry, address newOwner) internal view virtual returns (Entry) {
        return entry.withOwner(newOwner);
    }

    function _checkCaller(bytes32 node) internal view virtual {
        _checkActsFor(_records[node].entry.owner(), node);
    }

    function _checkActsFor(address holder, bytes32 node) internal view {
        if (holder != msg.sender && !_operators[holder][msg.sender]) revert NotNodeOwner(node, msg.sender);
    }

    function _ownerToStore(address newOwner) internal view virtual returns (address) {
        return newOwner;
    }

    function _withResolverAndTtl(
        bytes32 node,
        Record storage record,
        Entry entry,
        address newResolver,
        uint64 newTtl
    ) private returns (Entry) {
        if (_resolverOf(record, entry) != newResolver) {
            entry = _withResolver(record, entry, newResolver);
            emit NewResolver(node, newResolver);
        }
        if (entry.ttl() != newTtl) {
            entry = entry.withTtl(newTtl);
            emit NewTTL(node, newTtl);
        }
        return entry;
    }

    function _keyFor(address newResolver) private returns (uint256 key) {
        if (newResolver == address(0)) return NO_RESOLVER;

        key = IN_TABLE | (uint160(newResolver) & (IN_TABLE - 1));
        address listed = _resolvers[key];
        if (listed == address(0)) _resolvers[key] = newResolver;
        else if (listed != newResolver) return OWN_SLOT;
    }

    function _resolverOf(Record storage record, Entry entry) private view returns (address) {
        uint256 key = entry.resolverKey();
        if (key == NO_RESOLVER) return address(0);
        return key == OWN_SLOT ? record.ownResolver : _resolvers[key];
    }

    /// @dev A name that is given out without a resolver will keep one in its own slot. Its first
    /// `setResolver` is then one write, as in ENS, where a resolver new to the table would need two.
    function _withRoomForResolver(Entry entry) private pure returns (Entry) {
        if (entry.resolverKey() != NO_RESOLVER || entry.owner() == address(0)) return entry;
        return entry.withResolverKey(OWN_SLOT);
    }
}
