// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Many off-chain lookups in one (ENSIP-21). A client or a server answers this, not a contract.
interface IBatchGateway {
    /// @dev The first three fields of an `OffchainLookup`.
    struct Request {
        address sender;
        string[] urls;
        bytes data;
    }

    /// @notice Makes each request. Where one fails, its response is error data.
    function query(
        Request[] calldata requests
    ) external view returns (bool[] memory failures, bytes[] memory responses);
}
