// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @notice Asks the client to fetch `callData` from one of `urls`, and then to call `callbackFunction`
/// on `sender` with the response and `extraData` (EIP-3668).
error OffchainLookup(address sender, string[] urls, bytes callData, bytes4 callbackFunction, bytes extraData);
