// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title The ABI encoding of a list of byte strings
library BytesList {
    /// @dev Gives the same as `abi.encode(list)`, for about half the gas that each item costs there.
    function encode(bytes[] memory list) internal pure returns (bytes memory encoded) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            encoded := mload(0x40)
            mstore(add(encoded, 32), 32)
            mstore(add(encoded, 64), mload(list))
            let heads := add(encoded, 96)
            let headsSize := shl(5, mload(list))
            let tail := add(heads, headsSize)

            for {
                let head := 0
            } lt(head, headsSize) {
                head := add(head, 32)
            } {
                let item := mload(add(add(list, 32), head))
                let size := add(mload(item), 32)
                mstore(add(heads, head), sub(tail, heads))
                for {
                    let at := 0
                } lt(at, size) {
                    at := add(at, 32)
                } {
                    mstore(add(tail, at), mload(add(item, at)))
                }
                mstore(add(tail, size), 0)
                tail := add(tail, and(add(size, 31), not(31)))
            }
            mstore(encoded, sub(sub(tail, encoded), 32))
            mstore(0x40, tail)
        }
    }
}
