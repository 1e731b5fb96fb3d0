// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IAnsible} from "../../ansible/IAnsible.sol";

contract PriceFeed {
    IAnsible private immutable _ansible;
    address private immutable _oracle;

    constructor(IAnsible ansible, address oracle) {
        _ansible = ansible;
        _oracle = oracle;
    }

    /// @notice Copies the oracle's price to this contract's own keys.
    function snapshot() external {
        bytes memory price = _ansible.get(_oracle, keccak256("price"));
        _ansible.setNamed(address(this), "last-price", price);
    }
}
