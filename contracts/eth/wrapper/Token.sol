// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Clock} from "../../utils/Clock.sol";
import {GRACE} from "../Eth.sol";

// The holder burns these, once the name is emancipated.
uint32 constant CANNOT_UNWRAP = 1;
uint32 constant CANNOT_BURN_FUSES = 2;
uint32 constant CANNOT_TRANSFER = 4;
uint32 constant CANNOT_SET_RESOLVER = 8;
uint32 constant CANNOT_SET_TTL = 16;
uint32 constant CANNOT_CREATE_SUBDOMAIN = 32;
uint32 constant CANNOT_APPROVE = 64;
uint32 constant HOLDER_FUSES = 0x0000ffff;

// The parent burns these, once it is locked. The wrapper alone burns IS_DOT_ETH.
uint32 constant PARENT_CANNOT_CONTROL = 0x10000;
uint32 constant IS_DOT_ETH = 0x20000;
uint32 constant CAN_EXTEND_EXPIRY = 0x40000;
uint32 constant PARENT_FUSES = 0xffff0000;

// A name is emancipated when PARENT_CANNOT_CONTROL is burned, and locked when CANNOT_UNWRAP is too.
uint32 constant LOCKED = PARENT_CANNOT_CONTROL | CANNOT_UNWRAP;

/// @dev A name's state in one word. From the top: 64 bits of expiry, 32 of fuses, 160 of holder.
type Token is uint256;

using Tokens for Token global;

/// @title Reads and makes a `Token`
library Tokens {
    function make(address to, uint32 burned, uint64 until) internal pure returns (Token) {
        return Token.wrap((uint256(until) << 192) | (uint256(burned) << 160) | uint160(to));
    }

    function heldBy(Token token, address to) internal pure returns (Token) {
        return Token.wrap(((Token.unwrap(token) >> 160) << 160) | uint160(to));
    }

    function burning(Token token, uint32 more) internal pure returns (Token) {
        return Token.wrap(Token.unwrap(token) | (uint256(more) << 160));
    }

    /// @dev An expiry never moves back.
    function extendedTo(Token token, uint64 until) internal pure returns (Token) {
        return until > token.expiry() ? make(token.holder(), token.fuses(), until) : token;
    }

    function holder(Token token) internal pure returns (address) {
        return address(uint160(Token.unwrap(token)));
    }

    function fuses(Token token) internal pure returns (uint32) {
        return uint32(Token.unwrap(token) >> 160);
    }

    function expiry(Token token) internal pure returns (uint64) {
        return uint64(Token.unwrap(token) >> 192);
    }

    /// @dev Whether any fuse of `mask` is burned.
    function has(Token token, uint32 mask) internal pure returns (bool) {
        return (Token.unwrap(token) >> 160) & mask != 0;
    }

    function isExpired(Token token) internal view returns (bool) {
        return Token.unwrap(token) >> 192 < Clock.inSeconds();
    }

    /// @dev A `.eth` name's expiry takes in its grace period, in which the name is frozen.
    function isInGrace(Token token) internal view returns (bool) {
        // Two numbers of 64 bits cannot overflow 256.
        unchecked {
            return token.has(IS_DOT_ETH) && Token.unwrap(token) >> 192 < uint256(Clock.inSeconds()) + GRACE;
        }
    }

    /// @dev At its expiry a name loses its fuses, and an emancipated one its holder too.
    function asOfNow(Token token) internal view returns (Token) {
        if (token.fuses() == 0 || !token.isExpired()) return token;
        return make(token.has(PARENT_CANNOT_CONTROL) ? address(0) : token.holder(), 0, token.expiry());
    }
}
