// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";

/// @title A resolver that makes a call of its own while a registrar holds the name
contract ReentrantResolver {
    address private _target;
    bytes private _call;

    constructor(address target, bytes memory call) {
        (_target, _call) = (target, call);
    }

    /// @notice Makes the call, and passes on its revert.
    function clearRecords(bytes32) external {
        Address.functionCall(_target, _call);
    }
}
