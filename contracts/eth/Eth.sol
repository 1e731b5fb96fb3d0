// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @dev The node of `eth`.
bytes32 constant ETH_NODE = 0x93cdeb708b7545dc668eb9280176169d1c33cfd8ed6f04690a0bcc88a93fc4ae;

/// @dev How long after its expiry a name can still be renewed, and cannot be registered anew.
uint64 constant GRACE = 90 days;
