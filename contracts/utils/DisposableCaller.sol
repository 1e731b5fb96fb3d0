// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

/// @title Makes one call from an address that has no rights
contract DisposableCaller {
    constructor(address target, bytes memory data) {
        // The call is allowed to fail.
        // slither-disable-next-line unused-return
        LowLevelCall.callNoReturn(target, data);
    }
}
