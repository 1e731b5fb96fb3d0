// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";
import {IReverseRegistrar} from "./IReverseRegistrar.sol";
import {LabelRegistrar} from "./LabelRegistrar.sol";
import {Leftovers} from "./Leftovers.sol";

/// @title First in, first served: the names under one node, free of charge and without expiry
/// @notice Anyone may register a free name. A taken name is registered again by its owner only.
/// @dev To set primary names it must be a controller of the reverse registrar. It uses that right
/// for its caller's own reverse record alone.
contract FIFSRegistrar is LabelRegistrar {
    /// @notice The node whose children this registrar hands out. It must own it.
    bytes32 public immutable rootNode;

    /// @notice `node` is held by `owner`, who is not the caller.
    error NameTaken(bytes32 node, address owner);

    constructor(ENS registry, bytes32 node) LabelRegistrar(registry) {
        rootNode = node;
    }

    /// @notice Gives the name whose label hashes to `labelhash` to `owner`. A free name starts without
    /// a resolver. The caller's own name keeps its resolver, TTL and records.
    function register(bytes32 labelhash, address owner) external {
        _checkCaller(labelhash);
        (bytes32 node, address holder) = _checkAvailable(labelhash);
        if (holder != address(0)) return _reassign(rootNode, labelhash, owner);

        // Asking the resolver about every name would cost more than ENS's registrar does.
        if (ens.resolver(node) != address(0)) _clearLeftovers(rootNode, labelhash, node, Leftovers.publicResolver(ens));
        ens.setSubnodeRecord(rootNode, labelhash, owner, address(0), 0);
    }

    /// @notice As `register`, from the plain label, which it emits for indexers.
    function registerLabel(string calldata label, address owner) external {
        bytes32 labelhash = _announce(rootNode, label);
        _checkCaller(labelhash);
        (bytes32 node, address holder) = _checkAvailable(labelhash);
        if (holder != address(0)) return _reassign(rootNode, labelhash, owner);

        _clearLeftovers(rootNode, labelhash, node, Leftovers.publicResolver(ens));
        ens.setSubnodeRecord(rootNode, labelhash, owner, address(0), 0);
    }

    /// @notice Registers a name with exactly the given records, and can set the caller's primary name.
    /// @param registration The name and its records.
    /// @param resolver A resolver with `clearRecords` and `multicallWithNodeCheck`, or zero for none.
    /// @param primaryName The full name for the caller's reverse record, or empty to leave that alone.
    function registerWithRecords(
        Registration calldata registration,
        address resolver,
        string calldata primaryName
    ) external {
        bytes32 labelhash = _announce(rootNode, registration.label);
        _checkCaller(labelhash);
        address defaultResolver = Leftovers.publicResolver(ens);
        _register(labelhash, registration, resolver, defaultResolver);
        if (bytes(primaryName).length == 0) return;

        IReverseRegistrar reverseRegistrar = IReverseRegistrar(ens.owner(Namehash.ADDR_REVERSE));
        // It returns the reverse node, which is not needed.
        // slither-disable-next-line unused-return
        reverseRegistrar.setNameForAddr(msg.sender, msg.sender, defaultResolver, primaryName);
    }

    /// @notice Registers many names with their records, all or none.
    function registerMany(Registration[] calldata registrations, address resolver) public virtual {
        address defaultResolver = Leftovers.publicResolver(ens);
        for (uint256 i; i < registrations.length; ++i) {
            Registration calldata registration = registrations[i];
            _register(_announce(rootNode, registration.label), registration, resolver, defaultResolver);
        }
    }

    function _register(
        bytes32 labelhash,
        Registration calldata registration,
        address resolver,
        address defaultResolver
    ) internal {
        (bytes32 node, ) = _checkAvailable(labelhash);
        _create(rootNode, labelhash, node, registration, resolver, defaultResolver);
    }

    /// @dev Repeats the resolver and TTL, which a name that is still in an old registry would lose.
    function _reassign(bytes32 parent, bytes32 labelhash, address owner) internal {
        bytes32 node = Namehash.child(parent, labelhash);
        ens.setSubnodeRecord(parent, labelhash, owner, ens.resolver(node), ens.ttl(node));
    }

    /// @dev Lets a subclass refuse a single registration. For batches it must override `registerMany`.
    // solhint-disable-next-line no-empty-blocks
    function _checkCaller(bytes32 labelhash) internal view virtual {}

    function _checkAvailable(bytes32 labelhash) private view returns (bytes32 node, address holder) {
        node = Namehash.child(rootNode, labelhash);
        holder = ens.owner(node);
        if (holder != address(0) && holder != msg.sender) revert NameTaken(node, holder);
    }
}
