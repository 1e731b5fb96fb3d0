// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Many calls in one
/// @notice The part of Multicall3 that viem and ensjs use. Each call comes from this contract, for
/// anyone: never give it a right or a balance.
contract Multicall3 {
    struct Call {
        address target;
        bytes callData;
    }

    struct Call3 {
        address target;
        bool allowFailure;
        bytes callData;
    }

    struct Result {
        bool success;
        bytes returnData;
    }

    /// @notice The call at `index`, which had to succeed, reverted with `returnData`.
    error CallFailed(uint256 index, bytes returnData);

    /// @notice Makes each call, and reverts when one fails that does not allow it.
    function aggregate3(Call3[] calldata calls) external returns (Result[] memory results) {
        results = new Result[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            results[i] = _call(i, calls[i].target, calls[i].callData, calls[i].allowFailure);
        }
    }

    /// @notice Makes each call. With `requireSuccess`, it reverts when one fails.
    function tryAggregate(bool requireSuccess, Call[] calldata calls) external returns (Result[] memory results) {
        results = new Result[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            results[i] = _call(i, calls[i].target, calls[i].callData, !requireSuccess);
        }
    }

    /// @notice The timestamp of the current block.
    function getCurrentBlockTimestamp() external view returns (uint256) {
        return block.timestamp;
    }

    /// @notice The native balance of `account`.
    function getEthBalance(address account) external view returns (uint256) {
        return account.balance;
    }

    function _call(uint256 index, address target, bytes calldata data, bool mayFail) private returns (Result memory) {
        (bool success, bytes memory returnData) = target.call(data);
        if (!success && !mayFail) revert CallFailed(index, returnData);
        return Result(success, returnData);
    }
}
