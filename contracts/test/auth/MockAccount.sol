// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

/// @title A contract account with one owner
/// @notice A signature is the owner's, followed by any padding. An empty one stands for a prior approval.
contract MockAccount is IERC1271 {
    address private immutable _owner;
    mapping(bytes32 hash => bool) private _approved;

    error NotOwner(address caller);

    constructor(address owner) {
        _owner = owner;
    }

    function approve(bytes32 hash) external {
        if (msg.sender != _owner) revert NotOwner(msg.sender);
        _approved[hash] = true;
    }

    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        bool valid = signature.length == 0 ? _approved[hash] : ECDSA.recover(hash, signature[:65]) == _owner;
        return valid ? IERC1271.isValidSignature.selector : bytes4(0);
    }
}
