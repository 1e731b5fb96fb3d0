// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IMulticallable} from "./IMulticallable.sol";
import {IUniversalResolver} from "./IUniversalResolver.sol";
import {IExtendedResolver} from "./profiles/IExtendedResolver.sol";

/// @title Calls to a resolver that may be anyone's, and may answer anything
library ResolverCalls {
    bytes4 private constant OFFCHAIN_LOOKUP = bytes4(keccak256("OffchainLookup(address,string[],bytes,bytes4,bytes)"));

    /// @dev The answer to `data`, which may be a `multicall`.
    function askAll(
        IUniversalResolver.ResolverInfo memory info,
        bytes calldata data
    ) internal view returns (bytes memory) {
        if (bytes4(data) != IMulticallable.multicall.selector) return ask(info, data);

        bytes[] memory calls = abi.decode(data[4:], (bytes[]));
        bytes[] memory results = new bytes[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            (bool success, bytes memory answer) = _tryAsk(info, calls[i]);
            // Clients take whole words for an answer, so a failure must not have that shape.
            bool passesForAnswer = !success && answer.length % 32 == 0;
            results[i] =
                passesForAnswer ? abi.encodeWithSelector(IUniversalResolver.ResolverError.selector, answer) : answer;
        }
        return abi.encode(results);
    }

    /// @dev The answer to one call.
    function ask(IUniversalResolver.ResolverInfo memory info, bytes memory call) internal view returns (bytes memory) {
        (bool success, bytes memory answer) = _tryAsk(info, call);
        if (success) return answer;
        if (keccak256(answer) == keccak256(_unsupported(call)))
            revert IUniversalResolver.UnsupportedResolverProfile(bytes4(call));
        revert IUniversalResolver.ResolverError(answer);
    }

    /// @dev The answer to a call that returns `bytes` or a `string`.
    function askBytes(
        IUniversalResolver.ResolverInfo memory info,
        bytes memory call
    ) internal view returns (bytes memory) {
        bytes memory answer = ask(info, call);
        if (!_holdsBytes(answer)) revert IUniversalResolver.ResolverError(answer);
        return abi.decode(answer, (bytes));
    }

    /// @dev On failure, `answer` is error data, or the answer that had the wrong shape.
    function _tryAsk(
        IUniversalResolver.ResolverInfo memory info,
        bytes memory call
    ) private view returns (bool success, bytes memory answer) {
        (success, answer) = info.resolver.staticcall(
            info.extended ? abi.encodeCall(IExtendedResolver.resolve, (info.name, call)) : call
        );
        if (!success && bytes4(answer) == OFFCHAIN_LOOKUP)
            revert IUniversalResolver.OffchainLookupUnsupported(info.resolver);

        if (success && info.extended && answer.length != 0) {
            if (!_holdsBytes(answer)) return (false, answer);
            answer = abi.decode(answer, (bytes));
        }
        if (answer.length == 0) return (false, _unsupported(call));
    }

    function _unsupported(bytes memory call) private pure returns (bytes memory) {
        return abi.encodeWithSelector(IUniversalResolver.UnsupportedResolverProfile.selector, bytes4(call));
    }

    /// @dev `abi.decode` reverts without a reason, which clients would not take for "no record".
    function _holdsBytes(bytes memory answer) private pure returns (bool) {
        if (answer.length < 64) return false;
        (uint256 offset, uint256 length) = abi.decode(answer, (uint256, uint256));
        return offset == 32 && length <= answer.length - 64;
    }
}
