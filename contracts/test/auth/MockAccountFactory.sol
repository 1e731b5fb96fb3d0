// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {MockAccount} from "./MockAccount.sol";

/// @title Deploys each owner's account at an address that is known beforehand
contract MockAccountFactory {
    function create(address owner) external returns (MockAccount) {
        return new MockAccount{salt: 0}(owner);
    }
}
