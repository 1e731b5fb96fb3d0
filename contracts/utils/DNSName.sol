// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Names in DNS wire format
/// @notice Each label follows a byte that holds its length, and a zero byte ends the name. A label
/// of more than 255 bytes travels as its labelhash in hex, in square brackets.
library DNSName {
    /// @dev `offset` is where the label's length byte lies in the name.
    struct Label {
        bytes32 labelhash;
        uint256 offset;
    }

    uint256 private constant MAX_LABEL_LENGTH = 255;
    uint256 private constant HASHED_LABEL_LENGTH = 66;

    /// @notice `dns` is not a name in DNS wire format.
    error DNSDecodingFailed(bytes dns);

    /// @notice `ens` has an empty label, or one of more than 255 bytes.
    error DNSEncodingFailed(string ens);

    /// @dev Turns "a.bc" into "\x01a\x02bc\x00".
    function encode(string memory name) internal pure returns (bytes memory dns) {
        bytes memory text = bytes(name);
        dns = new bytes(text.length + 2);

        uint256 start;
        for (uint256 i; i <= text.length; ++i) {
            if (i < text.length && text[i] != ".") {
                dns[i + 1] = text[i];
                continue;
            }
            uint256 length = i - start;
            if (length == 0 || length > MAX_LABEL_LENGTH) revert DNSEncodingFailed(name);
            dns[start] = bytes1(uint8(length));
            start = i + 1;
        }
    }

    /// @dev The labels of a name, from left to right.
    function decode(bytes memory dns) internal pure returns (Label[] memory labels) {
        uint256 count;
        uint256 offset;
        for (; offset < dns.length && dns[offset] != 0; ++count) offset += 1 + uint256(uint8(dns[offset]));
        if (offset + 1 != dns.length) revert DNSDecodingFailed(dns);

        labels = new Label[](count);
        offset = 0;
        for (uint256 i; i < count; ++i) {
            uint256 length = uint8(dns[offset]);
            labels[i] = Label(_labelhash(dns, offset + 1, length), offset);
            offset += 1 + length;
        }
    }

    function _labelhash(bytes memory dns, uint256 start, uint256 length) private pure returns (bytes32) {
        bytes memory label = new bytes(length);
        for (uint256 i; i < length; ++i) label[i] = dns[start + i];
        bool isHashed = length == HASHED_LABEL_LENGTH && label[0] == "[" && label[length - 1] == "]";
        return isHashed ? _parseLabelhash(label, dns) : keccak256(label);
    }

    function _parseLabelhash(bytes memory label, bytes memory dns) private pure returns (bytes32) {
        uint256 value;
        for (uint256 i = 1; i < HASHED_LABEL_LENGTH - 1; ++i) {
            bytes1 digit = label[i];
            if (digit >= "0" && digit <= "9") value = (value << 4) | (uint8(digit) - 48);
            else if (digit >= "a" && digit <= "f") value = (value << 4) | (uint8(digit) - 87);
            else revert DNSDecodingFailed(dns);
        }
        return bytes32(value);
    }
}
