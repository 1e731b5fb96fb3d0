// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {CoinTypes} from "./CoinTypes.sol";
import {DNSName} from "./DNSName.sol";
import {Hex} from "./Hex.sol";

/// @title The names that hold reverse records: `<address>.<coin type>.reverse` (ENSIP-19)
/// @dev They are in DNS wire format. Coin type 60 is spelt `addr`, the default one `default`, and others in hex.
library ReverseName {
    /// @dev The name `reverse`.
    bytes internal constant TOP = "\x07reverse\x00";

    uint256 private constant ADDRESS_DIGITS = 40;

    /// @dev The name for `account`, an address in the binary form of `coinType`.
    function encode(bytes memory account, uint256 coinType) internal pure returns (bytes memory) {
        string memory label = LibString.toHexStringNoPrefix(account);
        if (bytes(label).length > type(uint8).max) revert DNSName.DNSEncodingFailed(label);

        string memory namespace;
        if (coinType == CoinTypes.ETH) namespace = "addr";
        else if (coinType == CoinTypes.DEFAULT) namespace = "default";
        else namespace = LibString.toMinimalHexStringNoPrefix(coinType);

        return abi.encodePacked(uint8(bytes(label).length), label, uint8(bytes(namespace).length), namespace, TOP);
    }

    /// @dev The account whose record on some EVM chain `name` holds.
    function tryEvmAccount(bytes memory name) internal pure returns (bool, address) {
        if (name.length <= ADDRESS_DIGITS || uint8(name[0]) != ADDRESS_DIGITS) return (false, address(0));

        (bool isHex, uint256 account) = Hex.tryParse(name, 1, 1 + ADDRESS_DIGITS);
        return (isHex && _isEvmNamespace(LibBytes.slice(name, 1 + ADDRESS_DIGITS)), address(uint160(account)));
    }

    /// @dev Whether `name` is `default.reverse`.
    function isDefaultNamespace(bytes memory name) internal pure returns (bool) {
        return LibBytes.eq(name, "\x07default\x07reverse\x00");
    }

    function _isEvmNamespace(bytes memory name) private pure returns (bool) {
        if (LibBytes.eq(name, "\x04addr\x07reverse\x00") || isDefaultNamespace(name)) return true;
        if (!LibBytes.eq(LibBytes.slice(name, 9), TOP) || uint8(name[0]) != 8) return false;

        // What is not hex is given as zero, which the comparison refuses.
        // slither-disable-next-line unused-return
        (, uint256 coinType) = Hex.tryParse(name, 1, 9);
        return coinType > CoinTypes.DEFAULT;
    }
}
