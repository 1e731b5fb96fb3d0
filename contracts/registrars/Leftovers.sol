// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {IReverseRegistrar} from "./IReverseRegistrar.sol";
import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";

// A failure to clear is meant to pass, and an address fills one word.
// slither-disable-start unused-return

/// @title Clears the records that the last owner of a name left behind
library Leftovers {
    /// @dev The caller must be a writer of `node`. A resolver that cannot clear does not stop a registration.
    function clear(address resolver, bytes32 node) internal {
        LowLevelCall.callNoReturn(resolver, abi.encodeWithSignature("clearRecords(bytes32)", node));
    }

    /// @dev The deployment's PublicResolver, or zero. The last owner's own resolver is never called,
    /// since it could keep the name from being registered.
    function publicResolver(ENS ens) internal view returns (address) {
        (bool success, bytes32 answer, ) = LowLevelCall.staticcallReturn64Bytes(
            ens.owner(Namehash.ADDR_REVERSE),
            abi.encodeCall(IReverseRegistrar.defaultResolver, ())
        );
        return success && LowLevelCall.returnDataSize() == 32 ? address(uint160(uint256(answer))) : address(0);
    }
}
// slither-disable-end unused-return
