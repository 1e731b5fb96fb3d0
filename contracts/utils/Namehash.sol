// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The hashing of names (EIP-137)
library Namehash {
    bytes32 internal constant ROOT = bytes32(0);

    /// @dev The node of `addr.reverse`.
    bytes32 internal constant ADDR_REVERSE = 0x91d1777781884d03a6757a803996e38de2a42967fb37eeaca72729271025a9e2;

    /// @dev The node of the child of `parent` whose label hashes to `labelhash`.
    function child(bytes32 parent, bytes32 labelhash) internal pure returns (bytes32 node) {
        // Scratch space rather than abi.encode: a batch hashes thousands of nodes in one call.
        // solhint-disable-next-line no-inline-assembly
        assembly {
            mstore(0x00, parent)
            mstore(0x20, labelhash)
            node := keccak256(0x00, 0x40)
        }
    }
}
