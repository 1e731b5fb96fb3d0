// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";

/// @title Lets the admin return ERC-20 tokens that were sent here by mistake
abstract contract Recoverable is Ownable {
    /// @notice Sends `amount` of `token` to `to`. For the admin only.
    function recoverFunds(IERC20 token, address to, uint256 amount) external onlyOwner {
        SafeERC20.safeTransfer(token, to, amount);
    }
}
