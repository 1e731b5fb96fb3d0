// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

/// @title Stands in for anyone's contract: it answers, or reverts, with the bytes that a test gave it
contract ScriptedContract {
    struct Reply {
        bool scripted;
        bool succeeds;
        bytes data;
    }

    mapping(bytes call => Reply) private _replies;

    /// @notice Sets the reply to `call`, which is whole calldata or a selector. Other calls revert.
    function script(bytes calldata call, bool succeeds, bytes calldata data) external {
        _replies[call] = Reply(true, succeeds, data);
    }

    // solhint-disable-next-line no-complex-fallback, payable-fallback
    fallback(bytes calldata call) external returns (bytes memory) {
        Reply storage reply = _replies[call];
        if (!reply.scripted) reply = _replies[call[:4]];
        if (!reply.succeeds) LowLevelCall.bubbleRevert(reply.data);
        return reply.data;
    }
}
