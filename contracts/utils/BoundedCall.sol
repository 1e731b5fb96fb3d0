// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title A read from a contract that may spend all the gas it is given, or answer with megabytes
library BoundedCall {
    /// @dev Storing a record of this size costs 180 million gas. Copying much more would exhaust the caller.
    uint256 private constant MAX_ANSWER_SIZE = 256 * 1024;

    /// @dev A longer answer counts as a failure without data.
    function read(
        address target,
        uint256 allowance,
        bytes memory data
    ) internal view returns (bool success, bytes memory answer) {
        // Solidity's own `staticcall` copies the answer before its size can be checked.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            success := staticcall(allowance, target, add(data, 32), mload(data), 0, 0)
            let size := returndatasize()
            if gt(size, MAX_ANSWER_SIZE) {
                success := 0
                size := 0
            }
            answer := mload(0x40)
            mstore(answer, size)
            returndatacopy(add(answer, 32), 0, size)
            mstore(0x40, add(answer, and(add(size, 63), not(31))))
        }
    }
}
