// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Numbers in lowercase hex, as names spell them
library Hex {
    /// @dev The number in `text` from `start` up to `end`, which are at most 64 digits apart.
    function tryParse(bytes memory text, uint256 start, uint256 end) internal pure returns (bool, uint256 value) {
        for (uint256 i = start; i < end; ++i) {
            uint256 digit = uint8(text[i]);
            // Each subtraction follows a check of its range.
            unchecked {
                if (digit >= 0x30 && digit <= 0x39) value = (value << 4) | (digit - 0x30);
                else if (digit >= 0x61 && digit <= 0x66) value = (value << 4) | (digit - 0x57);
                else return (false, 0);
            }
        }
        return (true, value);
    }
}
