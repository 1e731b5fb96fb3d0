// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {ENS} from "../registry/ENS.sol";
import {PublicResolver} from "../resolvers/PublicResolver.sol";

/// @title Creates a name from its plain label, with its records, in one go
/// @dev To write the records it holds the name for a moment, so no resolver has to trust it. The
/// resolver is the caller's choice, and is only ever asked about the name that is being created.
abstract contract LabelRegistrar {
    /// @param label The name's first label, normalised by the caller.
    /// @param owner Who gets the name.
    /// @param addr The name's address, or zero for none.
    /// @param records Further calls to the resolver, each with the name's node as its first argument.
    struct Registration {
        string label;
        address owner;
        address addr;
        bytes[] records;
    }

    /// @notice The registry in which names are created.
    ENS public immutable ens;

    /// @notice The child `label` of `parent` is being assigned. The registry's events follow.
    event NewLabel(bytes32 indexed parent, string label);

    /// @notice `label` is empty or holds a dot.
    error InvalidLabel(string label);

    /// @notice Records were given for `label`, but no resolver to hold them.
    error RecordsWithoutResolver(string label);

    constructor(ENS registry) {
        ens = registry;
    }

    /// @dev Checks and emits `label`, and returns its labelhash.
    function _announce(bytes32 parent, string calldata label) internal returns (bytes32) {
        bytes memory text = bytes(label);
        if (text.length == 0 || LibBytes.indexOfByte(text, ".") != LibBytes.NOT_FOUND) revert InvalidLabel(label);

        emit NewLabel(parent, label);
        return keccak256(text);
    }

    /// @dev Whatever an earlier owner of the name left in `resolver` or in `defaultResolver` is cleared first.
    function _create(
        bytes32 parent,
        bytes32 labelhash,
        bytes32 node,
        Registration calldata registration,
        address resolver,
        address defaultResolver
    ) internal {
        if (resolver != defaultResolver) _clearLeftovers(parent, labelhash, node, defaultResolver);

        address addr = registration.addr;
        bytes[] calldata records = registration.records;
        if (resolver == address(0)) {
            if (addr != address(0) || records.length != 0) revert RecordsWithoutResolver(registration.label);
            return ens.setSubnodeRecord(parent, labelhash, registration.owner, address(0), 0);
        }

        ens.setSubnodeRecord(parent, labelhash, address(this), resolver, 0);
        PublicResolver(resolver).clearRecords(node);
        if (addr != address(0)) PublicResolver(resolver).setAddr(node, addr);
        // Setters answer nothing, and one that fails reverts.
        // slither-disable-next-line unused-return
        if (records.length != 0) PublicResolver(resolver).multicallWithNodeCheck(node, records);
        ens.setOwner(node, registration.owner);
    }

    /// @dev Clears the records of `node` in `resolver` if it shows a sign of use, lest they come back when
    /// the next owner points the name there. The caller must then assign the name.
    function _clearLeftovers(bytes32 parent, bytes32 labelhash, bytes32 node, address resolver) internal {
        (bool canClear, uint256 version) = _ask(resolver, abi.encodeWithSignature("recordVersions(bytes32)", node));
        if (!canClear) return;
        (, uint256 addr) = _ask(resolver, abi.encodeWithSignature("addr(bytes32)", node));
        if (version == 0 && addr == 0 && ens.resolver(node) == address(0)) return;

        // It returns `node`.
        // slither-disable-next-line unused-return
        ens.setSubnodeOwner(parent, labelhash, address(this));
        PublicResolver(resolver).clearRecords(node);
    }

    /// @dev A low-level call, because `try` reverts when `target` has no code or answers nothing.
    function _ask(address target, bytes memory question) private view returns (bool answered, uint256 answer) {
        (bool success, bytes memory data) = target.staticcall(question);
        if (success && data.length == 32) return (true, uint256(bytes32(data)));
    }
}
