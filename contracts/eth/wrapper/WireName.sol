// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Namehash} from "../../utils/Namehash.sol";

/// @title Hashes a name in DNS wire format
/// @dev Unlike `DNSName`, it reads `[labelhash]` as it stands, so that a stored name is always its node's preimage.
library WireName {
    /// @notice `dns`, which ends the name that was given, is not a name in DNS wire format.
    error DNSDecodingFailed(bytes dns);

    /// @dev It reverts for the root, which has no parent.
    function split(bytes calldata dns) internal pure returns (bytes32 parentNode, bytes32 labelhash) {
        uint256 end = dns.length == 0 ? 1 : 1 + uint256(uint8(dns[0]));
        if (end == 1 || end >= dns.length) revert DNSDecodingFailed(dns);

        labelhash = keccak256(dns[1:end]);
        if (end + 1 == dns.length && dns[end] == 0) return (Namehash.ROOT, labelhash);

        (bytes32 above, bytes32 parentLabelhash) = split(dns[end:]);
        parentNode = Namehash.child(above, parentLabelhash);
    }
}
