// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Where the DNS zone file of a name is kept
interface IDNSZoneResolver {
    /// @notice The zonehash of `node` changed from `lastzonehash` to `zonehash`.
    event DNSZonehashChanged(bytes32 indexed node, bytes lastzonehash, bytes zonehash);

    /// @notice The zonehash of `node`, encoded as a contenthash, or empty.
    function zonehash(bytes32 node) external view returns (bytes memory);
}
