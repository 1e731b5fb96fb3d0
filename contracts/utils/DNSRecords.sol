// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title DNS resource records in wire format (RFC 1035, section 4.1.3), without compression
library DNSRecords {
    /// @dev Positions are offsets into the data that the record was read from.
    struct Record {
        uint256 start;
        uint256 nameEnd;
        uint256 end;
        bytes32 nameHash;
        uint16 resource;
        bool isEmpty;
    }

    uint256 private constant MAX_LABEL_LENGTH = 63;

    /// @dev Between the name and the data: type (2 bytes), class (2), TTL (4) and the data's length (2).
    uint256 private constant FIXED_FIELDS_LENGTH = 10;

    /// @notice The record that starts at `offset` is cut short, or its name is compressed.
    error MalformedDNSRecord(uint256 offset);

    function read(bytes calldata data, uint256 start) internal pure returns (Record memory) {
        uint256 nameEnd = _skipName(data, start);
        uint256 dataStart = nameEnd + FIXED_FIELDS_LENGTH;
        if (dataStart > data.length) revert MalformedDNSRecord(start);

        uint256 end = dataStart + uint16(bytes2(data[dataStart - 2:dataStart]));
        if (end > data.length) revert MalformedDNSRecord(start);

        uint16 resource = uint16(bytes2(data[nameEnd:nameEnd + 2]));
        return Record(start, nameEnd, end, keccak256(data[start:nameEnd]), resource, end == dataStart);
    }

    /// @dev Where the run of records with the name and type of `first` ends.
    function endOfSet(bytes calldata data, Record memory first) internal pure returns (uint256 end) {
        end = first.end;
        while (end < data.length) {
            Record memory next = read(data, end);
            if (next.nameHash != first.nameHash || next.resource != first.resource) break;
            end = next.end;
        }
    }

    function _skipName(bytes calldata data, uint256 start) private pure returns (uint256 offset) {
        offset = start;
        uint256 length;
        do {
            if (offset >= data.length) revert MalformedDNSRecord(start);
            length = uint8(data[offset]);
            if (length > MAX_LABEL_LENGTH) revert MalformedDNSRecord(start);
            offset += 1 + length;
        } while (length != 0);
    }
}
