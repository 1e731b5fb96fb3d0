// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {SSTORE2} from "solady/src/utils/SSTORE2.sol";

/// @title One value, kept where it is cheapest
/// @notice A short value lies in storage. A long one is the code of a contract of its own, which
/// costs a third of the gas to write and a tenth to read.
library StoredValue {
    /// @dev `short` wins when both are set, so that a short write never has to touch `pointer`.
    struct Value {
        bytes short;
        address pointer;
    }

    uint256 private constant MAX_SHORT_LENGTH = 96;
    uint256 private constant MAX_ONE_SLOT_LENGTH = 31;

    /// @dev The most that any fork gives back for restoring a slot, and for clearing one.
    uint256 private constant RESTORE_REBATE = 4_200;
    uint256 private constant CLEAR_REBATE = 19_900;

    /// @return maxRebate The most gas that the EVM can give back for this write at the end of the
    /// transaction. The faucet must not pay for that gas.
    function write(Value storage self, bytes calldata value) internal returns (uint256 maxRebate) {
        uint256 before = self.short.length;
        uint256 slotsBefore = before <= MAX_ONE_SLOT_LENGTH ? 1 : 1 + (before + 31) / 32;

        if (value.length == 0) {
            delete self.short;
            delete self.pointer;
            return (slotsBefore + 1) * CLEAR_REBATE;
        }

        if (value.length > MAX_SHORT_LENGTH) {
            self.pointer = SSTORE2.write(value);
            if (before == 0) return 0;
            delete self.short;
            return slotsBefore * CLEAR_REBATE;
        }

        self.short = value;
        if (before == 0) return 0;
        return slotsBefore == 1 ? RESTORE_REBATE : slotsBefore * CLEAR_REBATE;
    }

    function read(Value storage self) internal view returns (bytes memory value) {
        value = self.short;
        if (value.length == 0 && self.pointer != address(0)) value = SSTORE2.read(self.pointer);
    }
}
