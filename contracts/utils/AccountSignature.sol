// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {SignatureCheckerLib} from "solady/src/utils/SignatureCheckerLib.sol";
import {DisposableCaller} from "./DisposableCaller.sol";

/// @title The signature of any account: by a key, by a contract (EIP-1271), or by one not yet deployed (EIP-6492)
/// @dev Solady's own EIP-6492 check needs a verifier at a fixed address, which a private chain lacks.
library AccountSignature {
    bytes32 private constant ERC6492_SUFFIX = 0x6492649264926492649264926492649264926492649264926492649264926492;

    /// @dev Deploys `account` if its signature needs that.
    function isValid(address account, bytes32 hash, bytes calldata signature) internal returns (bool) {
        if (signature.length < 32 || bytes32(signature[signature.length - 32:]) != ERC6492_SUFFIX)
            return SignatureCheckerLib.isValidSignatureNowCalldata(account, hash, signature);

        (address factory, bytes memory creation, bytes memory inner) = abi.decode(signature, (address, bytes, bytes));
        if (SignatureCheckerLib.isValidSignatureNow(account, hash, inner)) return true;

        // The signer chooses this call, so it must not come from us.
        new DisposableCaller(factory, creation);
        return SignatureCheckerLib.isValidSignatureNow(account, hash, inner);
    }
}
