// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {DNSRecords} from "../../utils/DNSRecords.sol";
import {ResolverBase} from "../ResolverBase.sol";
import {IDNSRecordResolver} from "./IDNSRecordResolver.sol";
import {IDNSZoneResolver} from "./IDNSZoneResolver.sol";

/// @title DNS records and the zonehash
abstract contract DNSResolver is IDNSRecordResolver, IDNSZoneResolver, ResolverBase {
    struct Zone {
        bytes zonehash;
        mapping(bytes32 nameHash => mapping(uint16 resource => bytes)) sets;
        mapping(bytes32 nameHash => uint256) setCounts;
    }

    mapping(uint64 version => mapping(bytes32 node => Zone)) private _zones;

    /// @notice Stores resource records, given one after another in wire format. Neighbours with the
    /// same name and type form a set, which replaces the stored set. A set whose first record has
    /// no data deletes the stored one.
    function setDNSRecords(bytes32 node, bytes calldata data) external onlyWriter(node) {
        uint256 offset;
        while (offset < data.length) {
            DNSRecords.Record memory first = DNSRecords.read(data, offset);
            offset = DNSRecords.endOfSet(data, first);
            _storeSet(node, first, data[first.start:first.nameEnd], data[first.start:offset]);
        }
    }

    /// @notice Sets the zonehash of `node`. Empty deletes it.
    function setZonehash(bytes32 node, bytes calldata hash) external onlyWriter(node) {
        Zone storage zone = _zone(node);
        emit DNSZonehashChanged(node, zone.zonehash, hash);
        zone.zonehash = hash;
    }

    /// @inheritdoc IDNSRecordResolver
    function dnsRecord(bytes32 node, bytes32 nameHash, uint16 resource) external view returns (bytes memory) {
        return _zone(node).sets[nameHash][resource];
    }

    /// @notice Whether the zone of `node` has any record set for the name that hashes to `nameHash`.
    function hasDNSRecords(bytes32 node, bytes32 nameHash) external view returns (bool) {
        return _zone(node).setCounts[nameHash] != 0;
    }

    /// @inheritdoc IDNSZoneResolver
    function zonehash(bytes32 node) external view returns (bytes memory) {
        return _zone(node).zonehash;
    }

    function _storeSet(
        bytes32 node,
        DNSRecords.Record memory first,
        bytes calldata dnsName,
        bytes calldata set
    ) private {
        Zone storage zone = _zone(node);
        bool existed = zone.sets[first.nameHash][first.resource].length != 0;

        if (first.isEmpty) {
            if (existed) --zone.setCounts[first.nameHash];
            delete zone.sets[first.nameHash][first.resource];
            emit DNSRecordDeleted(node, dnsName, first.resource);
        } else {
            if (!existed) ++zone.setCounts[first.nameHash];
            zone.sets[first.nameHash][first.resource] = set;
            emit DNSRecordChanged(node, dnsName, first.resource, set);
        }
    }

    function _zone(bytes32 node) private view returns (Zone storage) {
        return _zones[_version(node)][node];
    }
}
