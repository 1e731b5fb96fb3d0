// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @dev What the registry knows of a node, in one word. As a struct, each field would cost a load of its
/// own, and the standard calls would be dearer than ENS's. From the lowest bit up:
///   160  the owner
///    64  the TTL
///     1  whether the node started here, for a registry with a fallback
///    31  the resolver's key, which `ENSRegistry` explains
type Entry is uint256;

using EntryFields for Entry global;

/// @title The fields of an `Entry`
library EntryFields {
    uint256 private constant OWNER = (1 << 160) - 1;
    uint256 private constant TTL = ((1 << 64) - 1) << 160;
    uint256 private constant STARTED_HERE = 1 << 224;
    uint256 private constant BELOW_KEY = (1 << 225) - 1;

    function owner(Entry entry) internal pure returns (address) {
        return address(uint160(Entry.unwrap(entry)));
    }

    function ttl(Entry entry) internal pure returns (uint64) {
        return uint64(Entry.unwrap(entry) >> 160);
    }

    function startedHere(Entry entry) internal pure returns (bool) {
        return Entry.unwrap(entry) & STARTED_HERE != 0;
    }

    function resolverKey(Entry entry) internal pure returns (uint256) {
        return Entry.unwrap(entry) >> 225;
    }

    function withOwner(Entry entry, address newOwner) internal pure returns (Entry) {
        return Entry.wrap((Entry.unwrap(entry) & ~OWNER) | uint160(newOwner));
    }

    function withTtl(Entry entry, uint64 newTtl) internal pure returns (Entry) {
        return Entry.wrap((Entry.unwrap(entry) & ~TTL) | (uint256(newTtl) << 160));
    }

    function asStartedHere(Entry entry) internal pure returns (Entry) {
        return Entry.wrap(Entry.unwrap(entry) | STARTED_HERE);
    }

    /// @dev `key` must fit 31 bits.
    function withResolverKey(Entry entry, uint256 key) internal pure returns (Entry) {
        return Entry.wrap((Entry.unwrap(entry) & BELOW_KEY) | (key << 225));
    }
}
