// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Clock} from "../utils/Clock.sol";
import {Governance} from "./Governance.sol";

/// @title Pays back the gas of writes from the contract's native balance
/// @notice A refund goes to the caller, and is never more than the transaction cost.
abstract contract Faucet is Governance {
    /// @param maxGasPrice The highest gas price that is paid back, in wei. Zero turns the faucet off.
    /// @param senderCap The most that one sender gets in a period, in wei.
    /// @param totalCap The most that all senders get in a period, in wei.
    /// @param period The period's length, in seconds.
    struct Limits {
        uint64 maxGasPrice;
        uint80 senderCap;
        uint80 totalCap;
        uint32 period;
    }

    struct Window {
        uint64 start;
        uint192 paid;
    }

    /// @dev Enough for the dearest path through `_refund`.
    uint256 private constant GAS_RESERVE = 65_000;

    /// @dev Enough for the path through `_refund` that finds no funds.
    uint256 private constant DRY_GAS = 2_000;

    /// @dev Lower bounds of the gas that cannot be measured from inside.
    uint256 private constant TRANSACTION_GAS = 21_000;
    uint256 private constant CALLDATA_BYTE_GAS = 4;
    uint256 private constant PAYMENT_GAS = 8_000;

    /// @notice The limits in force.
    Limits public faucetLimits = Limits(10 gwei, 0.01 ether, 0.1 ether, 1 days);

    Window private _total;
    mapping(address sender => Window) private _windows;

    /// @notice `sender` was paid back `amount`.
    event Refunded(address indexed sender, uint256 amount);

    /// @notice `sender` got no refund: the funds are too low, a cap is used up, or it rejected the payment.
    event FaucetDry(address indexed sender);

    /// @notice The faucet's limits changed.
    event FaucetLimitsSet(Limits limits);

    /// @notice A period cannot be zero.
    error ZeroPeriod();

    /// @notice The write must leave `reserve` gas for the refund. What is not used is not charged.
    error GasReserveTooLow(uint256 reserve);

    /// @dev Where gas is free nothing is ever due, and a stranger's gift would only make writes dearer.
    constructor() {
        if (tx.gasprice == 0) faucetLimits.maxGasPrice = 0;
    }

    /// @notice Changes the limits. The owner does so at once. From any other mint it is a vote, and
    /// asking for the limits in force does nothing.
    function setFaucetLimits(Limits calldata limits) external onlyMint {
        _setLimits(limits, false);
    }

    /// @notice As `setFaucetLimits`, but only while that question is in `round`.
    function setFaucetLimitsInRound(Limits calldata limits, uint64 round) external onlyMint {
        _checkRound(_limitsQuestion(limits), round);
        _setLimits(limits, true);
    }

    /// @dev Ends a write that began with `gasAtStart`, and for which the EVM may give back `maxRebate`.
    function _refund(uint256 gasAtStart, uint256 maxRebate) internal {
        uint256 maxGasPrice = faucetLimits.maxGasPrice;
        if (maxGasPrice == 0) return;

        // Nodes estimate at a gas price of zero, or before funds arrive. Asking for the reserve on
        // every path makes each estimate large enough for the path that pays.
        if (gasleft() < GAS_RESERVE) revert GasReserveTooLow(GAS_RESERVE);
        if (tx.gasprice == 0) return _padEstimate(maxGasPrice);

        if (_isDry(maxGasPrice) || !_pay(gasAtStart, maxRebate, Math.min(tx.gasprice, maxGasPrice))) {
            emit FaucetDry(msg.sender);
        }
    }

    function _setLimits(Limits calldata limits, bool namesRound) private {
        if (limits.period == 0) revert ZeroPeriod();
        if (msg.sender != owner && keccak256(abi.encode(limits)) == keccak256(abi.encode(faucetLimits))) return;
        if (!_decided(_limitsQuestion(limits), namesRound)) return;

        faucetLimits = limits;
        emit FaucetLimitsSet(limits);
    }

    function _limitsQuestion(Limits calldata limits) private view returns (bytes memory) {
        return abi.encodeCall(this.setFaucetLimits, (limits));
    }

    /// @dev For a calling contract, funds count from what the reserve is worth. Less than that would
    /// cost it more in `_padEstimate` than it could get back.
    function _isDry(uint256 maxGasPrice) private view returns (bool) {
        uint256 funds = address(this).balance;
        // Zero is only a shortcut. A gift gets past it, to this threshold and to the one in `_pay`.
        // slither-disable-next-line incorrect-equality
        return funds == 0 || (funds < GAS_RESERVE * maxGasPrice && !_isWholeTransaction());
    }

    /// @dev A calling contract goes on after the write, so a reserve that is only asked for would be
    /// counted twice: for the refund, and for what follows. Spending it puts both in the estimate.
    function _padEstimate(uint256 maxGasPrice) private view {
        if (_isWholeTransaction()) return;

        uint256 padding = _isDry(maxGasPrice) ? DRY_GAS : GAS_RESERVE;
        uint256 target = Math.zeroFloorSub(gasleft(), padding);
        while (gasleft() > target) {}
    }

    function _pay(uint256 gasAtStart, uint256 maxRebate, uint256 gasPrice) private returns (bool) {
        // Starting a period writes to storage, which must not be spent on a refund that cannot be paid.
        uint256 funds = address(this).balance;
        if (funds < Math.min(_gasPaidFor(gasAtStart, maxRebate) * gasPrice, faucetLimits.senderCap)) return false;

        Window storage own = _windows[msg.sender];
        uint256 room = Math.min(_roomIn(own, faucetLimits.senderCap), _roomIn(_total, faucetLimits.totalCap));
        uint192 amount = uint192(Math.min(Math.min(room, funds), _gasPaidFor(gasAtStart, maxRebate) * gasPrice));
        // A gift cannot keep this from being zero when a cap is used up.
        // slither-disable-next-line incorrect-equality
        if (amount == 0) return false;

        // `send` passes on too little gas to write anything, so the recipient cannot re-enter.
        if (!payable(msg.sender).send(amount)) return false;

        own.paid += amount;
        _total.paid += amount; // solhint-disable-line reentrancy
        emit Refunded(msg.sender, amount);
        return true;
    }

    /// @dev What is left of `cap`. Starts a new period when the last one is over.
    function _roomIn(Window storage window, uint256 cap) private returns (uint256) {
        uint64 time = Clock.inSeconds();
        if (time >= window.start + faucetLimits.period) (window.start, window.paid) = (time, 0);
        return Math.zeroFloorSub(cap, window.paid);
    }

    /// @dev Gas that the sender of the transaction certainly pays for. No fork gives back more than
    /// half of a transaction's gas, so half is always safe. The fixed cost and the rebate can be
    /// known only for a call that is the whole transaction.
    function _gasPaidFor(uint256 gasAtStart, uint256 maxRebate) private view returns (uint256) {
        uint256 used = gasAtStart - gasleft() + PAYMENT_GAS;
        if (!_isWholeTransaction()) return used / 2;

        used += TRANSACTION_GAS + msg.data.length * CALLDATA_BYTE_GAS;
        return used - Math.min(maxRebate, (used + 1) / 2);
    }

    /// @dev An account with code (EIP-7702) can make many calls in a transaction of its own.
    function _isWholeTransaction() private view returns (bool) {
        // solhint-disable-next-line avoid-tx-origin
        return msg.sender == tx.origin && msg.sender.code.length == 0;
    }
}
