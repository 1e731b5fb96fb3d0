// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Governance} from "./Governance.sol";

/// @title The funds that the contract holds
/// @notice Anyone may contribute. The owner, or a majority of the mints, may take everything out.
abstract contract Treasury is Governance {
    using SafeERC20 for IERC20;

    /// @notice `sender` contributed `amount` of the native coin.
    event FundsRecvd(address indexed sender, uint256 amount);

    /// @notice `sender` contributed `amount` of `token`.
    event TokensRecvd(address indexed sender, address indexed token, uint256 amount);

    /// @notice `amount` of `token`, or of the native coin when that is zero, was sent to `to`.
    event Swept(address indexed token, address indexed to, uint256 amount);

    /// @notice A sweep takes from 1 to 100 percent, not `percent`.
    error InvalidPercent(uint256 percent);

    /// @notice Adds native funds, which pay back the gas of writes.
    receive() external payable {
        emit FundsRecvd(msg.sender, msg.value);
    }

    /// @notice Takes `amount` of `token` from the caller, who has approved that.
    function contributeToken(address token, uint256 amount) external {
        emit TokensRecvd(msg.sender, token, amount);
        IERC20(token).safeTransferFrom(msg.sender, address(this), amount);
    }

    /// @notice Sends `amount` of the ERC-20 `token` to `to`. For the owner only.
    function transferToken(address token, address to, uint256 amount) external onlyOwner {
        if (token == address(0)) revert ZeroAddress();
        _send(token, to, amount);
    }

    /// @notice Sends `amount` of the native coin to `to`. For the owner only.
    function transferNative(address to, uint256 amount) external onlyOwner {
        _send(address(0), to, amount);
    }

    /// @notice Votes to send `percent` of the balance of `token` to `to`. The zero token is the native coin.
    function voteSweep(address token, address to, uint256 percent) external onlyMint {
        _voteSweep(token, to, percent, false);
    }

    /// @notice As `voteSweep`, but only while that question is in `round`.
    function voteSweepInRound(address token, address to, uint256 percent, uint64 round) external onlyMint {
        _checkRound(_sweepQuestion(token, to, percent), round);
        _voteSweep(token, to, percent, true);
    }

    function _voteSweep(address token, address to, uint256 percent, bool namesRound) private {
        if (to == address(0)) revert ZeroAddress();
        if (percent == 0 || percent > 100) revert InvalidPercent(percent);
        if (!_vote(_sweepQuestion(token, to, percent), namesRound)) return;

        uint256 balance = token == address(0) ? address(this).balance : IERC20(token).balanceOf(address(this));
        // In two parts, so that no balance is large enough to overflow. The second restores what the first rounds off.
        // slither-disable-next-line divide-before-multiply
        _send(token, to, (balance / 100) * percent + ((balance % 100) * percent) / 100);
    }

    function _send(address token, address to, uint256 amount) private {
        if (to == address(0)) revert ZeroAddress();

        emit Swept(token, to, amount);

        if (token == address(0)) Address.sendValue(payable(to), amount);
        else IERC20(token).safeTransfer(to, amount);
    }

    function _sweepQuestion(address token, address to, uint256 percent) private view returns (bytes memory) {
        return abi.encodeCall(this.voteSweep, (token, to, percent));
    }
}
