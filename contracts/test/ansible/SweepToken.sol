// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @title A standard token, whose whole supply goes to the deployer
contract SweepToken is ERC20 {
    constructor(uint256 supply) ERC20("Sweep", "SWP") {
        _mint(msg.sender, supply);
    }
}
