// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {Namehash} from "../utils/Namehash.sol";
import {ENS} from "./ENS.sol";

/// @title The registry of names
/// @notice The deployer owns the root. `multicall` makes many writes with the caller's own rights.
contract ENSRegistry is ENS, Multicall {
    /// @param startedHere For a registry with a fallback. It is free of charge in the owner's slot.
    struct Record {
        address owner;
        uint64 ttl;
        bool startedHere;
        address resolver;
    }

    mapping(bytes32 node => Record) internal _records;
    mapping(address owner => mapping(address operator => bool)) private _operators;

    /// @notice `caller` is neither the owner of `node` nor an operator of that owner.
    error NotNodeOwner(bytes32 node, address caller);

    constructor() {
        _records[Namehash.ROOT].owner = msg.sender;
    }

    /// @inheritdoc ENS
    function setRecord(bytes32 node, address newOwner, address newResolver, uint64 newTtl) external {
        Record storage record = _recordToWrite(node);

        record.owner = _ownerToStore(newOwner);
        emit Transfer(node, newOwner);

        _updateResolverAndTtl(node, record, newResolver, newTtl);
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
        _recordToAssign(subnode, newOwner).owner = _ownerToStore(newOwner);
        emit NewOwner(node, label, newOwner);
    }

    /// @inheritdoc ENS
    function setResolver(bytes32 node, address newResolver) external {
        _recordToWrite(node).resolver = newResolver;
        emit NewResolver(node, newResolver);
    }

    /// @inheritdoc ENS
    function setOwner(bytes32 node, address newOwner) external {
        _recordToWrite(node).owner = _ownerToStore(newOwner);
        emit Transfer(node, newOwner);
    }

    /// @inheritdoc ENS
    function setTTL(bytes32 node, uint64 newTtl) external {
        _recordToWrite(node).ttl = newTtl;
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
        address stored = _records[node].owner;
        return stored == address(this) ? address(0) : stored;
    }

    /// @inheritdoc ENS
    function resolver(bytes32 node) public view virtual returns (address) {
        return _records[node].resolver;
    }

    /// @inheritdoc ENS
    function ttl(bytes32 node) public view virtual returns (uint64) {
        return _records[node].ttl;
    }

    /// @inheritdoc ENS
    function recordExists(bytes32 node) public view returns (bool) {
        return _records[node].owner != address(0);
    }

    function _setSubnodeRecord(
        bytes32 node,
        bytes32 label,
        address newOwner,
        address newResolver,
        uint64 newTtl
    ) internal {
        bytes32 subnode = Namehash.child(node, label);
        Record storage record = _recordToAssign(subnode, newOwner);

        record.owner = _ownerToStore(newOwner);
        emit NewOwner(node, label, newOwner);

        _updateResolverAndTtl(subnode, record, newResolver, newTtl);
    }

    /// @dev The record of `node`, for a caller who may write it.
    function _recordToWrite(bytes32 node) internal virtual returns (Record storage record) {
        record = _records[node];
        _checkActsFor(record.owner, node);
    }

    /// @dev The record of `subnode`, which is about to be given to an owner from above.
    function _recordToAssign(bytes32 subnode, address) internal virtual returns (Record storage) {
        return _records[subnode];
    }

    function _checkCaller(bytes32 node) internal view virtual {
        _checkActsFor(_records[node].owner, node);
    }

    function _checkActsFor(address holder, bytes32 node) internal view {
        if (holder != msg.sender && !_operators[holder][msg.sender]) revert NotNodeOwner(node, msg.sender);
    }

    function _ownerToStore(address newOwner) internal view virtual returns (address) {
        return newOwner;
    }

    function _updateResolverAndTtl(bytes32 node, Record storage record, address newResolver, uint64 newTtl) private {
        if (record.resolver != newResolver) {
            record.resolver = newResolver;
            emit NewResolver(node, newResolver);
        }
        if (record.ttl != newTtl) {
            record.ttl = newTtl;
            emit NewTTL(node, newTtl);
        }
    }
}
