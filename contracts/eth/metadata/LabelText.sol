// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LibString} from "solady/src/utils/LibString.sol";

/// @title A label as text that is safe to show
/// @notice A label is any bytes. One that is no text, or could pass for another name, is shown as
/// `[labelhash]`. The result still has to be escaped for JSON or XML.
library LabelText {
    uint256 private constant MAX_LENGTH = 255;

    function show(bytes memory label) internal pure returns (string memory) {
        return _isPlain(label) ? string(label) : showHash(keccak256(label));
    }

    function showHash(bytes32 labelhash) internal pure returns (string memory) {
        return string.concat("[", LibString.toHexStringNoPrefix(uint256(labelhash), 32), "]");
    }

    function _isPlain(bytes memory label) private pure returns (bool) {
        if (label.length == 0 || label.length > MAX_LENGTH || label[0] == "[") return false;

        for (uint256 i; i < label.length;) {
            (uint256 point, uint256 size) = _decode(label, i);
            if (!_isVisible(point)) return false;
            i += size;
        }
        return true;
    }

    /// @dev The code point at `offset` and its size in bytes. What is not UTF-8 gives the code point 0.
    function _decode(bytes memory text, uint256 offset) private pure returns (uint256 point, uint256 size) {
        point = uint8(text[offset]);
        if (point < 0x80) return (point, 1);
        if (point < 0xc0 || point > 0xf4) return (0, 1);

        size = point < 0xe0 ? 2 : (point < 0xf0 ? 3 : 4);
        if (offset + size > text.length) return (0, 1);
        point &= 0x7f >> size;
        for (uint256 i = 1; i < size; ++i) {
            uint256 next = uint8(text[offset + i]);
            if (next & 0xc0 != 0x80) return (0, 1);
            point = (point << 6) | (next & 0x3f);
        }

        uint256 least = size == 2 ? 0x80 : (size == 3 ? 0x800 : 0x10000);
        if (point < least || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return (0, 1);
    }

    /// @dev Not a dot, a control, a line break, a change of writing direction, or what XML forbids.
    function _isVisible(uint256 point) private pure returns (bool) {
        if (point < 0xa0) return point >= 0x20 && point < 0x7f && point != 0x2e;
        bool steersText = (point >= 0x2028 && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
        return !steersText && point != 0x200e && point != 0x200f && point != 0xfffe && point != 0xffff;
    }
}
