// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title The time in seconds, on any chain
library Clock {
    /// @dev As seconds this is in the year 5138, and as milliseconds in 1973.
    uint256 private constant TOO_LATE_FOR_SECONDS = 1e11;

    /// @dev Some chains stamp blocks in milliseconds or microseconds, and GoQuorum's Raft in nanoseconds.
    function inSeconds() internal view returns (uint64) {
        uint256 time = block.timestamp;
        while (time >= TOO_LATE_FOR_SECONDS) time /= 1000;
        return uint64(time);
    }
}
