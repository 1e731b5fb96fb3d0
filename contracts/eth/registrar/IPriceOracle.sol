// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Says what a name costs, in the chain's coin
interface IPriceOracle {
    /// @param base The rent for the whole duration, in wei.
    /// @param premium What a name that has just lapsed costs on top, in wei.
    struct Price {
        uint256 base;
        uint256 premium;
    }

    /// @notice The price of `label` for `duration` seconds. `expires` is its last expiry, or zero.
    function price(string calldata label, uint256 expires, uint256 duration) external view returns (Price memory);
}
