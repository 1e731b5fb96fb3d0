// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {FixedPointMathLib} from "solady/src/utils/FixedPointMathLib.sol";
import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {BoundedCall} from "../utils/BoundedCall.sol";
import {BytesList} from "../utils/BytesList.sol";
import {OffchainLookup} from "../utils/OffchainLookup.sol";
import {IUniversalResolver} from "./IUniversalResolver.sol";
import {IExtendedResolver} from "./profiles/IExtendedResolver.sol";

/// @dev What a question's `data` is.
enum State {
    // The call that the resolver is to get next.
    Ready,
    // The resolver's `OffchainLookup`.
    Offchain,
    Answered,
    // The resolver's error data, or its answer of the wrong shape.
    ResolverFailed,
    // One of the UniversalResolver's own errors.
    Failed
}

/// @dev The reading of one record, with the function `selector`.
struct Question {
    bytes4 selector;
    State state;
    bytes data;
}

/// @dev Questions to one resolver. While any of them `isOffchain`, it travels through the client.
/// `rounds` counts the times that it has.
struct Inquiry {
    IUniversalResolver.ResolverInfo info;
    Question[] questions;
    string[] gateways;
    uint256 rounds;
    bool isOffchain;
}

/// @title Calls to a resolver that may be anyone's, and may answer anything
library ResolverCalls {
    /// @dev No resolver has this function. Refusing it costs far less than the gas that it is given.
    bytes private constant PROBE = hex"ffffffff";
    uint256 private constant PROBE_GAS = 5_000;

    /// @dev For a call that an old resolver probably lacks.
    uint256 private constant DOUBTFUL_CALL_GAS = 100_000;

    /// @dev A call may have half of the gas that is left, or this if it is more, so that estimates stay exact.
    uint256 private constant ORDINARY_CALL_GAS = 1_000_000;

    /// @dev Asks the resolver in `info` one call, in place of any earlier questions.
    function ask(Inquiry memory self, IUniversalResolver.ResolverInfo memory info, bytes memory call) internal view {
        self.info = info;
        self.questions = new Question[](1);
        _pose(self.questions[0], info, call);
        proceed(self);
    }

    /// @dev As `ask`, for each call in the calldata of a `multicall`.
    function askEach(
        Inquiry memory self,
        IUniversalResolver.ResolverInfo memory info,
        bytes calldata multicall
    ) internal view {
        // Read in place, because `abi.decode` would cost as much as asking.
        bytes calldata list = LibBytes.dynamicStructInCalldata(multicall[4:], 0);
        Question[] memory questions = new Question[](uint256(bytes32(list)));
        bytes calldata calls = list[32:];
        for (uint256 i; i < questions.length; ++i) _pose(questions[i], info, LibBytes.bytesInCalldata(calls, i << 5));

        self.info = info;
        self.questions = questions;
        proceed(self);
    }

    /// @dev Makes the calls that are ready. One that burns its gas leaves enough for the others.
    function proceed(Inquiry memory self) internal view {
        (address resolver, bool extended) = (self.info.resolver, self.info.extended);
        Question[] memory questions = self.questions;
        bool isOld = !extended && _burnsGasToRefuse(resolver);
        bool hasBurnt = false;

        for (uint256 i; i < questions.length; ++i) {
            Question memory question = questions[i];
            if (question.state != State.Ready) continue;

            uint256 before = gasleft();
            uint256 allowance = before >> 1;
            if (hasBurnt) allowance = before / (questions.length - i + 1);
            else if (allowance < ORDINARY_CALL_GAS) allowance = ORDINARY_CALL_GAS;
            // A profile's interface id is the selector of its one function.
            if (isOld && !ERC165Checker.supportsERC165InterfaceUnchecked(resolver, question.selector))
                allowance = FixedPointMathLib.min(allowance, DOUBTFUL_CALL_GAS);

            (bool success, bytes memory data) = BoundedCall.read(resolver, allowance, question.data);
            if (success && !extended && data.length != 0) {
                (question.state, question.data) = (State.Answered, data);
                continue;
            }
            if (!success && before - gasleft() >= allowance) hasBurnt = true;
            _settle(question, success, data);
            if (question.state == State.Offchain) self.isOffchain = true;
        }
    }

    /// @dev The answer to the only question. Reverts when it has none.
    function answer(Inquiry memory self) internal pure returns (bytes memory) {
        Question memory question = self.questions[0];
        if (question.state == State.Failed) LowLevelCall.bubbleRevert(question.data);
        if (question.state != State.Answered) revert IUniversalResolver.ResolverError(question.data);
        return question.data;
    }

    /// @dev As `answer`, for a call that returns `bytes` or a `string`.
    function bytesAnswer(Inquiry memory self) internal pure returns (bytes memory) {
        bytes memory data = answer(self);
        if (!_holdsBytes(data)) revert IUniversalResolver.ResolverError(data);
        return abi.decode(data, (bytes));
    }

    /// @dev The answer to a `multicall` of all the questions, with error data for each that failed.
    function multicallAnswer(Inquiry memory self) internal pure returns (bytes memory) {
        Question[] memory questions = self.questions;
        bytes[] memory results = new bytes[](questions.length);
        for (uint256 i; i < results.length; ++i) {
            Question memory question = questions[i];
            bytes memory data = question.data;
            // Clients take whole words for an answer, so a failure must not have that shape.
            if (question.state != State.Answered && data.length % 32 == 0)
                data = abi.encodeWithSelector(IUniversalResolver.ResolverError.selector, data);
            results[i] = data;
        }
        return BytesList.encode(results);
    }

    /// @dev Before Byzantium, the only way to fail was to spend all gas.
    function _burnsGasToRefuse(address resolver) private view returns (bool) {
        uint256 before = gasleft();
        // Only the gas that it takes matters.
        // slither-disable-next-line unused-return
        BoundedCall.read(resolver, PROBE_GAS, PROBE);
        return before - gasleft() >= PROBE_GAS;
    }

    function _pose(
        Question memory question,
        IUniversalResolver.ResolverInfo memory info,
        bytes memory call
    ) private pure {
        question.selector = bytes4(LibBytes.load(call, 0));
        question.data = info.extended ? abi.encodeCall(IExtendedResolver.resolve, (info.name, call)) : call;
    }

    /// @dev Takes in a failure, an empty answer, or an answer that ENSIP-10's `resolve` has wrapped.
    function _settle(Question memory question, bool success, bytes memory data) private pure {
        State state = State.ResolverFailed;
        if (success && _holdsBytes(data)) (state, data) = (State.Answered, abi.decode(data, (bytes)));
        else if (!success && bytes4(data) == OffchainLookup.selector) state = State.Offchain;

        if (data.length == 0 || state == State.ResolverFailed) {
            bytes memory unsupported = abi.encodeWithSelector(
                IUniversalResolver.UnsupportedResolverProfile.selector,
                question.selector
            );
            if (data.length == 0 || LibBytes.eq(data, unsupported)) (state, data) = (State.Failed, unsupported);
        }
        (question.state, question.data) = (state, data);
    }

    /// @dev `abi.decode` reverts without a reason, which clients would not take for "no record".
    function _holdsBytes(bytes memory data) private pure returns (bool) {
        if (data.length < 64) return false;
        (uint256 offset, uint256 length) = abi.decode(data, (uint256, uint256));
        return offset == 32 && length <= data.length - 64;
    }
}
