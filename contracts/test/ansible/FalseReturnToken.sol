// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title A token that reports a failed transfer without reverting
contract FalseReturnToken {
    function transfer(address, uint256) external pure returns (bool) {
        return false;
    }
}
