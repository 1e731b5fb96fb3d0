// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title The time in seconds, on any chain
library Clock {
    /// @dev As seconds, this would be 31 million years away.
    uint256 private constant NANOSECONDS_FROM = 1e15;

    /// @dev GoQuorum's Raft consensus stamps blocks in nanoseconds.
    function inSeconds() internal view returns (uint64) {
        return uint64(block.timestamp < NANOSECONDS_FROM ? block.timestamp : block.timestamp / 1e9);
    }
}
