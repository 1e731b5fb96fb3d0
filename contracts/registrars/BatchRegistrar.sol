// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";
import {LabelRegistrar} from "./LabelRegistrar.sol";
import {Leftovers} from "./Leftovers.sol";

/// @title Creates subnames with their records, many at a time
/// @notice The parent's owner first makes this contract an operator in the registry. That lends
/// nothing to others: it acts only for a caller who could write the parent directly. It has no
/// state and no owner. `multicall` serves several parents in one transaction.
contract BatchRegistrar is LabelRegistrar, Multicall {
    /// @notice `caller` is neither the owner of `node` nor an operator of that owner.
    error NotNodeOwner(bytes32 node, address caller);

    constructor(ENS registry) LabelRegistrar(registry) {}

    /// @notice Assigns children of `parent`, whoever holds them now, each with exactly the given records.
    /// @param parent The node of a name that the caller may write.
    /// @param registrations The children and their records.
    /// @param resolver A resolver with `clearRecords` and `multicallWithNodeCheck`, or zero for none.
    function createSubnames(bytes32 parent, Registration[] calldata registrations, address resolver) external {
        _checkCaller(parent);
        address defaultResolver = Leftovers.publicResolver(ens);

        for (uint256 i; i < registrations.length; ++i) {
            Registration calldata registration = registrations[i];
            bytes32 labelhash = _announce(parent, registration.label);
            // Only the next name's `NewLabel` comes after this call, and it stands whatever a resolver has done.
            // slither-disable-next-line reentrancy-events
            _create(parent, labelhash, Namehash.child(parent, labelhash), registration, resolver, defaultResolver);

            // The resolver has run, and may have passed the parent to another who approves this contract.
            _checkCaller(parent);
        }
    }

    function _checkCaller(bytes32 parent) private view {
        address holder = ens.owner(parent);
        if (holder != msg.sender && !ens.isApprovedForAll(holder, msg.sender)) revert NotNodeOwner(parent, msg.sender);
    }
}
