// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IAnsible} from "../../ansible/IAnsible.sol";

/// @title A contract that writes its own keys, and treats payments as it is told
contract AnsibleWriter {
    enum OnPayment {
        Accept,
        Reject,
        Reenter,
        UseAllGas
    }

    IAnsible private immutable _ansible;
    OnPayment private immutable _onPayment;

    error Rejected();

    constructor(IAnsible ansible, OnPayment onPayment) {
        _ansible = ansible;
        _onPayment = onPayment;
    }

    // solhint-disable-next-line no-complex-fallback
    receive() external payable {
        if (_onPayment == OnPayment.Reject) revert Rejected();
        if (_onPayment == OnPayment.Reenter) _ansible.set(address(this), "reentered", hex"01");
        while (_onPayment == OnPayment.UseAllGas) {}
    }

    /// @notice Makes one call for each pair.
    function setEach(bytes32[] calldata keys, bytes[] calldata values) external {
        for (uint256 i; i < keys.length; ++i) _ansible.set(address(this), keys[i], values[i]);
    }
}
