// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {Hex} from "./Hex.sol";
import {Namehash} from "./Namehash.sol";

/// @title Names in DNS wire format
/// @notice Each label follows a byte that holds its length, and a zero byte ends the name. A label
/// of more than 255 bytes travels as its labelhash in hex, in square brackets.
library DNSName {
    /// @dev A name that starts at `offset` in a longer one.
    struct Ancestor {
        bytes32 node;
        uint256 offset;
    }

    uint256 private constant MAX_LABEL_LENGTH = 255;
    uint256 private constant HASHED_LABEL_LENGTH = 66;

    /// @notice `dns` is not a name in DNS wire format.
    error DNSDecodingFailed(bytes dns);

    /// @notice `ens` has an empty label, or one of more than 255 bytes.
    error DNSEncodingFailed(string ens);

    /// @dev Turns "a.bc" into "\x01a\x02bc\x00". False when a label is empty or too long.
    function tryEncode(string memory name) internal pure returns (bool, bytes memory dns) {
        // Each label now follows a dot, which makes way for its length.
        dns = abi.encodePacked(".", name, hex"00");
        uint256 last = dns.length - 1;
        for (uint256 start; start < last;) {
            uint256 end = LibBytes.indexOfByte(dns, ".", start + 1);
            if (end > last) end = last;

            uint256 length = end - start - 1;
            if (length == 0 || length > MAX_LABEL_LENGTH) return (false, "");
            dns[start] = bytes1(uint8(length));
            start = end;
        }
        return (true, dns);
    }

    /// @dev The name itself, then each name above it, up to the root.
    function lineage(bytes memory dns) internal pure returns (Ancestor[] memory names) {
        uint256 count;
        uint256 offset;
        // Offsets stay within 256 bytes of the end of an array.
        unchecked {
            for (; offset < dns.length && dns[offset] != 0; ++count) offset += 1 + uint256(uint8(dns[offset]));
            if (offset + 1 != dns.length) revert DNSDecodingFailed(dns);

            names = new Ancestor[](count + 1);
            offset = 0;
            for (uint256 i = 1; i <= count; ++i) {
                offset += 1 + uint256(uint8(dns[offset]));
                names[i].offset = offset;
            }

            // Loops, because recursion overflows the stack on a name with a hundred labels or so.
            for (uint256 i = count; i != 0; --i) {
                (Ancestor memory child, Ancestor memory parent) = (names[i - 1], names[i]);
                child.node = Namehash.child(parent.node, _labelhash(dns, child.offset + 1, parent.offset));
            }
        }
    }

    function _labelhash(bytes memory dns, uint256 start, uint256 end) private pure returns (bytes32) {
        if (end - start != HASHED_LABEL_LENGTH || dns[start] != "[" || dns[end - 1] != "]")
            return keccak256(LibBytes.slice(dns, start, end));

        (bool isHex, uint256 labelhash) = Hex.tryParse(dns, start + 1, end - 1);
        if (!isHex) revert DNSDecodingFailed(dns);
        return bytes32(labelhash);
    }
}
