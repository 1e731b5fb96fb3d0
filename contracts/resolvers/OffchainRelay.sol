// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {BoundedCall} from "../utils/BoundedCall.sol";
import {OffchainLookup} from "../utils/OffchainLookup.sol";
import {IBatchGateway} from "./IBatchGateway.sol";
import {IUniversalResolver} from "./IUniversalResolver.sol";
import {Inquiry, Question, ResolverCalls, State} from "./ResolverCalls.sol";

/// @title Passes a resolver's off-chain lookups to the client, and the responses back (EIP-3668, ENSIP-21)
/// @dev Neither is trusted: a resolver checks its own responses, and a client can mislead only itself.
abstract contract OffchainRelay {
    /// @dev The fields of an `OffchainLookup`.
    struct Lookup {
        IBatchGateway.Request request;
        bytes4 callback;
        bytes extraData;
    }

    /// @dev A lookup that is under way, for the question at `index`.
    struct Pending {
        uint256 index;
        bytes4 callback;
        bytes extraData;
    }

    /// @dev Our own `extraData`. `context` is the caller's.
    struct Suspended {
        Inquiry inquiry;
        Pending[] pending;
        bool isBatch;
        bytes context;
    }

    /// @dev How ensjs spells a failed request.
    struct HttpFailure {
        uint16 status;
        string message;
    }

    /// @dev Tells the client to run the batch itself.
    string private constant LOCAL_GATEWAY = "x-batch-gateway:true";

    /// @dev viem follows no more, and would throw where an error of ours reads as "no record".
    uint256 private constant MAX_ROUNDS = 4;

    /// @dev The interface by which a resolver says that its gateway may be asked without a batch (ENSIP-22).
    bytes4 private constant FEATURES = 0x582de3e7;

    bytes4 private constant ERROR_STRING = bytes4(keccak256("Error(string)"));
    bytes4 private constant ENSJS_HTTP_ERROR = bytes4(keccak256("HttpError((uint16,string)[])"));
    uint16 private constant BAD_GATEWAY = 502;

    /// @notice The fields of the `OffchainLookup` in `errorData`.
    /// @dev This and `decodeBatchResponse` are external because only a call can survive a failed `abi.decode`.
    function decodeLookup(bytes calldata errorData) external pure returns (Lookup memory lookup) {
        IBatchGateway.Request memory request = lookup.request;
        (request.sender, request.urls, request.data, lookup.callback, lookup.extraData) = abi.decode(
            errorData[4:],
            (address, string[], bytes, bytes4, bytes)
        );
    }

    /// @notice A batch gateway's answer, with each failure as an `HttpError`.
    function decodeBatchResponse(
        bytes calldata response
    ) external pure returns (bool[] memory failures, bytes[] memory responses) {
        (failures, responses) = abi.decode(response, (bool[], bytes[]));
        for (uint256 i; i < failures.length; ++i) if (failures[i]) responses[i] = _asHttpError(responses[i]);
    }

    /// @dev Reverts with one `OffchainLookup` for all that are off chain. It returns if none can be followed.
    function _suspend(Inquiry memory inquiry, bytes4 callback, bytes memory context) internal view {
        (IBatchGateway.Request[] memory requests, Pending[] memory pending) = _collect(inquiry);
        inquiry.isOffchain = false;
        if (pending.length == 0) return;

        ++inquiry.rounds;
        // ethers and web3.py cannot run a batch, and name no gateway that could.
        bool isBatch =
            inquiry.gateways.length != 0 ||
                inquiry.questions.length != 1 ||
                !ERC165Checker.supportsERC165InterfaceUnchecked(inquiry.info.resolver, FEATURES);
        bytes memory extraData = abi.encode(Suspended(inquiry, pending, isBatch, context));
        if (!isBatch) revert OffchainLookup(address(this), requests[0].urls, requests[0].data, callback, extraData);

        string[] memory urls = inquiry.gateways;
        if (urls.length == 0) {
            urls = new string[](1);
            urls[0] = LOCAL_GATEWAY;
        }
        revert OffchainLookup(
            address(this),
            urls,
            abi.encodeCall(IBatchGateway.query, (requests)),
            callback,
            extraData
        );
    }

    /// @dev Hands each response to the resolver, and returns what `_suspend` was given.
    function _resume(
        bytes calldata response,
        bytes calldata extraData
    ) internal view returns (Inquiry memory, bytes memory context) {
        Suspended memory suspended = abi.decode(extraData, (Suspended));
        (bool[] memory failures, bytes[] memory responses) = _responsesIn(response, suspended);

        for (uint256 i; i < responses.length; ++i) {
            Pending memory pending = suspended.pending[i];
            Question memory question = suspended.inquiry.questions[pending.index];
            question.state = failures[i] ? State.Failed : State.Ready;
            question.data =
                failures[i] ? responses[i] : abi.encodeWithSelector(pending.callback, responses[i], pending.extraData);
        }
        ResolverCalls.proceed(suspended.inquiry);
        return (suspended.inquiry, suspended.context);
    }

    /// @dev The lookups that can be followed. Any other becomes the resolver's failure.
    function _collect(
        Inquiry memory inquiry
    ) private view returns (IBatchGateway.Request[] memory requests, Pending[] memory pending) {
        Lookup[] memory lookups = new Lookup[](inquiry.questions.length);
        uint256 count;
        for (uint256 i; i < lookups.length; ++i) {
            Question memory question = inquiry.questions[i];
            if (question.state != State.Offchain) continue;

            if (inquiry.rounds < MAX_ROUNDS) lookups[i] = _lookupIn(question.data);
            // A lookup by another sender is an inner call's, whose callback the resolver does not have.
            if (lookups[i].request.sender == inquiry.info.resolver) ++count;
            else question.state = State.ResolverFailed;
        }

        (requests, pending) = (new IBatchGateway.Request[](count), new Pending[](count));
        count = 0;
        for (uint256 i; i < lookups.length; ++i) {
            if (inquiry.questions[i].state != State.Offchain) continue;

            // The client sends all this back, and the lookup itself is not needed again.
            inquiry.questions[i].data = "";
            requests[count] = lookups[i].request;
            pending[count++] = Pending(i, lookups[i].callback, lookups[i].extraData);
        }
    }

    /// @dev Empty when `errorData` is malformed.
    function _lookupIn(bytes memory errorData) private view returns (Lookup memory lookup) {
        bytes memory call = abi.encodeCall(this.decodeLookup, (errorData));
        (bool success, bytes memory decoded) = BoundedCall.read(address(this), gasleft() / 2, call);
        if (success) lookup = abi.decode(decoded, (Lookup));
    }

    function _responsesIn(
        bytes calldata response,
        Suspended memory suspended
    ) private view returns (bool[] memory, bytes[] memory) {
        if (!suspended.isBatch) {
            bytes[] memory only = new bytes[](1);
            only[0] = response;
            return (new bool[](1), only);
        }

        try this.decodeBatchResponse(response) returns (bool[] memory failures, bytes[] memory responses) {
            uint256 count = suspended.pending.length;
            if (failures.length == count && responses.length == count) return (failures, responses);
        } catch {}
        revert IUniversalResolver.InvalidBatchGatewayResponse();
    }

    /// @dev A request that got no status, such as one to a server that is down, is given 502.
    function _asHttpError(bytes memory errorData) private pure returns (bytes memory) {
        bytes4 selector = bytes4(errorData);
        bytes memory fields = LibBytes.slice(errorData, 4);

        HttpFailure memory failure = HttpFailure(BAD_GATEWAY, "");
        if (selector == IUniversalResolver.HttpError.selector)
            (failure.status, failure.message) = abi.decode(fields, (uint16, string));
        else if (selector == ENSJS_HTTP_ERROR) failure = abi.decode(fields, (HttpFailure[]))[0];
        else if (selector == ERROR_STRING) failure.message = abi.decode(fields, (string));
        return abi.encodeWithSelector(IUniversalResolver.HttpError.selector, failure.status, failure.message);
    }
}
