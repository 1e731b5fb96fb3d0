// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The DNS records of a name (ENSIP-6)
interface IDNSRecordResolver {
    /// @notice In the zone of `node`, the record set of `name` and type `resource` is now `record`.
    event DNSRecordChanged(bytes32 indexed node, bytes name, uint16 resource, bytes record);

    /// @notice In the zone of `node`, the record set of `name` and type `resource` was deleted.
    event DNSRecordDeleted(bytes32 indexed node, bytes name, uint16 resource);

    /// @notice A record set in wire format, or empty.
    /// @param node The zone.
    /// @param name The keccak256 of the set's name in wire format.
    /// @param resource The set's type, such as 1 for A.
    function dnsRecord(bytes32 node, bytes32 name, uint16 resource) external view returns (bytes memory);
}
