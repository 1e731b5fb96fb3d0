// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ENS} from "../registry/ENS.sol";
import {IAddrResolver} from "../resolvers/profiles/IAddrResolver.sol";

/// @title An example dapp: pays whoever a name stands for
/// @notice It needs the registry's address and two interfaces. Callers normalise and hash the name.
/// @dev Wildcard names have no resolver of their own. To reach them, ask `IUniversalResolver`.
contract PayByName {
    ENS private immutable _ens;

    /// @notice `amount` went to `recipient`, the address of `node` at the time.
    event Paid(bytes32 indexed node, address indexed recipient, uint256 amount);

    /// @notice `node` has no resolver, or no address in it.
    error NameHasNoAddress(bytes32 node);

    /// @notice `recipient` did not take the payment.
    error PaymentRefused(address recipient);

    constructor(ENS ens) {
        _ens = ens;
    }

    /// @notice Sends the call's value to the address of `node`.
    function pay(bytes32 node) external payable {
        address recipient = addressOf(node);
        if (recipient == address(0)) revert NameHasNoAddress(node);

        emit Paid(node, recipient, msg.value);

        (bool success, ) = recipient.call{value: msg.value}("");
        if (!success) revert PaymentRefused(recipient);
    }

    /// @notice The address of `node`, or zero.
    function addressOf(bytes32 node) public view returns (address) {
        address resolver = _ens.resolver(node);
        return resolver == address(0) ? address(0) : IAddrResolver(resolver).addr(node);
    }
}
