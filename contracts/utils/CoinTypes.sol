// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Coin types with a meaning of their own (ENSIP-11, ENSIP-19)
library CoinTypes {
    /// @dev The chain that the registry is on.
    uint256 internal constant ETH = 60;

    /// @dev Stands in for every EVM chain that has no record of its own.
    uint256 internal constant DEFAULT = 1 << 31;

    /// @dev Another EVM chain's coin type is its id plus `DEFAULT`, in 32 bits.
    function isEvm(uint256 coinType) internal pure returns (bool) {
        return coinType == ETH || coinType >> 31 == 1;
    }
}
