// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";

/// @title A contract account that acts as a test tells it, also from inside a hook or a refund
contract Puppet {
    struct Call {
        address target;
        bytes data;
    }

    Call[] private _onReceipt;

    /// @notice How a call that was made from inside a hook ended.
    event Reentered(bool success, bytes result);

    /// @notice A hook or a payment arrived.
    event Received(bytes call);

    receive() external payable {
        _react();
    }

    // solhint-disable-next-line no-complex-fallback, payable-fallback
    fallback(bytes calldata) external returns (bytes memory) {
        _react();
        return abi.encode(msg.sig);
    }

    /// @notice Calls `target` with `data` and the coins that were sent.
    function act(address target, bytes calldata data) external payable {
        Address.functionCallWithValue(target, data, msg.value);
    }

    /// @notice Adds a call to make when the next hook or payment arrives. Its failure is swallowed.
    function plan(address target, bytes calldata data) external {
        _onReceipt.push(Call(target, data));
    }

    function _react() private {
        Call[] memory calls = _onReceipt;
        delete _onReceipt;
        emit Received(msg.data);
        for (uint256 i; i < calls.length; ++i) {
            (bool success, bytes memory result) = calls[i].target.call(calls[i].data);
            emit Reentered(success, result);
        }
    }
}
