// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Many calls in one, with the whole interface of Multicall3
/// @notice Each call comes from this contract, for anyone: never give it a right or a balance. Only
/// `aggregate3Value` passes coins on. The others are payable because that interface says so.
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

    struct Call3Value {
        address target;
        bool allowFailure;
        uint256 value;
        bytes callData;
    }

    struct Result {
        bool success;
        bytes returnData;
    }

    /// @dev Ample for `readBasefee`, and all that is lost where it fails.
    uint256 private constant BASEFEE_GAS = 10_000;

    /// @notice The call at `index`, which had to succeed, reverted with `returnData`.
    error CallFailed(uint256 index, bytes returnData);

    /// @notice The calls' values add up to `total`, but `sent` came with them.
    error ValueMismatch(uint256 sent, uint256 total);

    /// @notice Makes each call, and reverts when one fails.
    function aggregate(
        Call[] calldata calls
    ) external payable returns (uint256 blockNumber, bytes[] memory returnData) {
        returnData = new bytes[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            returnData[i] = _call(i, calls[i].target, 0, calls[i].callData, false).returnData;
        }
        return (block.number, returnData);
    }

    /// @notice Makes each call, and reverts when one fails that does not allow it.
    function aggregate3(Call3[] calldata calls) external payable returns (Result[] memory results) {
        results = new Result[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            results[i] = _call(i, calls[i].target, 0, calls[i].callData, calls[i].allowFailure);
        }
    }

    /// @notice As `aggregate3`, with coins for each call. Those of a call that is allowed to fail, and does, are lost.
    function aggregate3Value(Call3Value[] calldata calls) external payable returns (Result[] memory returnData) {
        uint256 total;
        for (uint256 i; i < calls.length; ++i) total += calls[i].value;
        if (total != msg.value) revert ValueMismatch(msg.value, total);

        returnData = new Result[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            Call3Value calldata call = calls[i];
            returnData[i] = _call(i, call.target, call.value, call.callData, call.allowFailure);
        }
    }

    /// @notice As `tryBlockAndAggregate`, with every call required to succeed.
    function blockAndAggregate(
        Call[] calldata calls
    ) external payable returns (uint256 blockNumber, bytes32 blockHash, Result[] memory returnData) {
        return tryBlockAndAggregate(true, calls);
    }

    /// @notice The base fee of the current block, or zero on a chain without EIP-1559.
    function getBasefee() external view returns (uint256 basefee) {
        try this.readBasefee{gas: BASEFEE_GAS}() returns (uint256 fee) {
            return fee;
        } catch {
            return 0;
        }
    }

    /// @notice As `getBasefee`, but before London it fails, and spends all the gas that it has.
    function readBasefee() external view returns (uint256) {
        return block.basefee;
    }

    /// @notice The hash of one of the 256 blocks before the current one, and zero for any other.
    function getBlockHash(uint256 blockNumber) external view returns (bytes32 blockHash) {
        return blockhash(blockNumber);
    }

    /// @notice The number of the current block.
    function getBlockNumber() external view returns (uint256 blockNumber) {
        return block.number;
    }

    /// @notice The id of this chain.
    function getChainId() external view returns (uint256 chainid) {
        return block.chainid;
    }

    /// @notice Who is paid for the current block.
    function getCurrentBlockCoinbase() external view returns (address coinbase) {
        return block.coinbase;
    }

    /// @notice The difficulty of the current block, or its `prevrandao` since the merge.
    function getCurrentBlockDifficulty() external view returns (uint256 difficulty) {
        return block.difficulty;
    }

    /// @notice The gas limit of the current block.
    function getCurrentBlockGasLimit() external view returns (uint256 gaslimit) {
        return block.gaslimit;
    }

    /// @notice The timestamp of the current block.
    function getCurrentBlockTimestamp() external view returns (uint256 timestamp) {
        return block.timestamp;
    }

    /// @notice The native balance of `account`.
    function getEthBalance(address account) external view returns (uint256 balance) {
        return account.balance;
    }

    /// @notice The hash of the block before the current one.
    function getLastBlockHash() external view returns (bytes32 blockHash) {
        // The genesis block alone has none before it.
        // slither-disable-next-line incorrect-equality
        return block.number == 0 ? bytes32(0) : blockhash(block.number - 1);
    }

    /// @notice Makes each call. With `requireSuccess`, it reverts when one fails.
    function tryAggregate(bool requireSuccess, Call[] calldata calls) public payable returns (Result[] memory results) {
        results = new Result[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            results[i] = _call(i, calls[i].target, 0, calls[i].callData, !requireSuccess);
        }
    }

    /// @notice As `tryAggregate`, with the current block's number. A block cannot know its own hash, so that is zero.
    function tryBlockAndAggregate(
        bool requireSuccess,
        Call[] calldata calls
    ) public payable returns (uint256 blockNumber, bytes32 blockHash, Result[] memory returnData) {
        return (block.number, 0, tryAggregate(requireSuccess, calls));
    }

    function _call(
        uint256 index,
        address target,
        uint256 value,
        bytes calldata data,
        bool mayFail
    ) private returns (Result memory) {
        // Only `aggregate3Value` sends anything, and exactly what its caller sent along.
        // slither-disable-next-line arbitrary-send-eth
        (bool success, bytes memory returnData) = target.call{value: value}(data);
        if (!success && !mayFail) revert CallFailed(index, returnData);
        return Result(success, returnData);
    }
}
