// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Emits any log, as any contract on a chain can
contract LogEmitter {
    /// @notice Emits `data` under two topics, or three when `third` is not zero.
    function emitLog(bytes32 first, bytes32 second, bytes32 third, bytes memory data) external {
        // solhint-disable-next-line no-inline-assembly
        assembly {
            switch third
            case 0 {
                log2(add(data, 32), mload(data), first, second)
            }
            default {
                log3(add(data, 32), mload(data), first, second, third)
            }
        }
    }
}
