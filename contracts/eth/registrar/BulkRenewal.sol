// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {ETHRegistrarController} from "./ETHRegistrarController.sol";
import {IPriceOracle} from "./IPriceOracle.sol";

/// @title Renews many names in one transaction
/// @notice It has no rights, no state and no owner.
contract BulkRenewal is ERC165 {
    /// @notice The controller that is paid.
    ETHRegistrarController public immutable controller;

    constructor(ETHRegistrarController seller) {
        controller = seller;
    }

    /// @notice Adds `duration` to each label's name, all or none. What is sent above the price comes back.
    function renewAll(string[] calldata names, uint256 duration, bytes32 referrer) external payable {
        uint256 left = msg.value;
        for (uint256 i; i < names.length; ++i) {
            string calldata label = names[i];
            uint256 cost = controller.rentPrice(label, duration).base;
            if (left < cost) revert ETHRegistrarController.InsufficientValue();

            left -= cost;
            controller.renew{value: cost}(label, duration, referrer);
        }
        if (left != 0) Address.sendValue(payable(msg.sender), left);
    }

    /// @notice The sum of the labels' prices, premiums included.
    function rentPrice(string[] calldata names, uint256 duration) external view returns (uint256 total) {
        for (uint256 i; i < names.length; ++i) {
            IPriceOracle.Price memory price = controller.rentPrice(names[i], duration);
            total += price.base + price.premium;
        }
    }

    /// @inheritdoc ERC165
    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == this.rentPrice.selector ^ this.renewAll.selector || super.supportsInterface(id);
    }
}
