// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {FixedPointMathLib} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {Clock} from "../../utils/Clock.sol";
import {GRACE} from "../Eth.sol";
import {IPriceOracle} from "./IPriceOracle.sol";

/// @title Rent by the length of the label, and a premium on a name that has just lapsed
/// @notice The premium starts when the grace period ends, halves each day, and is zero after 21 days.
/// It keeps a lapsed name from going to whoever is fastest.
contract PriceOracle is IPriceOracle, Ownable {
    uint256 private constant PREMIUM_DAYS = 21;

    /// @dev The natural logarithm of 2, with 18 decimals.
    uint256 private constant LN_2 = 693_147_180_559_945_309;

    uint128[] private _yearlyRents;

    /// @notice The premium at the end of the grace period, in wei.
    uint128 public startPremium;

    /// @notice The prices were set.
    event PricesChanged(uint128[] yearlyRents, uint128 startPremium);

    /// @notice The list of rents is empty. To make names free, give one rent of zero.
    error NoRents();

    constructor(uint128[] memory rents, uint128 premium) Ownable(msg.sender) {
        setPrices(rents, premium);
    }

    /// @notice A year's rent in wei for labels of 1, 2, 3… characters. The last is also for longer ones.
    function yearlyRents() external view returns (uint128[] memory) {
        return _yearlyRents;
    }

    /// @inheritdoc IPriceOracle
    function price(string calldata label, uint256 expires, uint256 duration) external view returns (Price memory) {
        uint256 length = FixedPointMathLib.clamp(LibString.runeCount(label), 1, _yearlyRents.length);
        // Rounded up, so that many short renewals are no cheaper than a long one.
        return Price(FixedPointMathLib.fullMulDivUp(_yearlyRents[length - 1], duration, 365 days), _premium(expires));
    }

    /// @notice Sets `yearlyRents` and `startPremium`. Any of them may be zero. For the admin only.
    function setPrices(uint128[] memory rents, uint128 premium) public onlyOwner {
        if (rents.length == 0) revert NoRents();

        _yearlyRents = rents;
        startPremium = premium;
        emit PricesChanged(rents, premium);
    }

    function _premium(uint256 expires) private view returns (uint256) {
        uint256 time = Clock.inSeconds();
        if (expires == 0 || time <= expires + GRACE) return 0;
        uint256 elapsed = time - expires - GRACE;
        if (elapsed >= PREMIUM_DAYS * 1 days) return 0;

        uint256 share = uint256(FixedPointMathLib.expWad(-int256((LN_2 * elapsed) / 1 days)));
        // Less its last value, so that it comes down to zero without a step.
        return FixedPointMathLib.zeroFloorSub((startPremium * share) / 1e18, startPremium >> PREMIUM_DAYS);
    }
}
