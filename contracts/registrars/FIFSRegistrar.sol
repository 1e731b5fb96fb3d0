// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";
import {IReverseRegistrar} from "./IReverseRegistrar.sol";
import {LabelRegistrar} from "./LabelRegistrar.sol";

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

    /// @notice Gives the name whose label hashes to `labelhash` to `owner`. Its resolver and records stay.
    function register(bytes32 labelhash, address owner) external {
        _checkAvailable(labelhash);
        ens.setSubnodeOwner(rootNode, labelhash, owner);
    }

    /// @notice As `register`, from the plain label, which it emits for indexers.
    function registerLabel(string calldata label, address owner) external {
        bytes32 labelhash = _announce(rootNode, label);
        _checkAvailable(labelhash);
        ens.setSubnodeOwner(rootNode, labelhash, owner);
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
        _register(registration, resolver);
        if (bytes(primaryName).length == 0) return;

        IReverseRegistrar reverseRegistrar = IReverseRegistrar(ens.owner(Namehash.ADDR_REVERSE));
        reverseRegistrar.setNameForAddr(msg.sender, msg.sender, reverseRegistrar.defaultResolver(), primaryName);
    }

    /// @notice Registers many names with their records, all or none.
    function registerMany(Registration[] calldata registrations, address resolver) external {
        for (uint256 i; i < registrations.length; ++i) _register(registrations[i], resolver);
    }

    function _register(Registration calldata registration, address resolver) private {
        bytes32 labelhash = _announce(rootNode, registration.label);
        _create(rootNode, labelhash, _checkAvailable(labelhash), registration, resolver);
    }

    function _checkAvailable(bytes32 labelhash) private view returns (bytes32 node) {
        node = Namehash.child(rootNode, labelhash);
        address holder = ens.owner(node);
        if (holder != address(0) && holder != msg.sender) revert NameTaken(node, holder);
    }
}
