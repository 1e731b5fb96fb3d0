// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {IMulticallable} from "./IMulticallable.sol";

/// @title Many resolver calls in one
abstract contract Multicallable is IMulticallable {
    /// @notice The call at `index` is not about `node`.
    error CallForAnotherNode(bytes32 node, uint256 index);

    /// @inheritdoc IMulticallable
    function multicall(bytes[] calldata data) external returns (bytes[] memory results) {
        return multicallWithNodeCheck(0, data);
    }

    /// @inheritdoc IMulticallable
    function multicallWithNodeCheck(bytes32 node, bytes[] calldata data) public returns (bytes[] memory results) {
        results = new bytes[](data.length);
        for (uint256 i; i < data.length; ++i) {
            bytes calldata call = data[i];
            if (node != 0 && (call.length < 36 || bytes32(call[4:36]) != node)) revert CallForAnotherNode(node, i);

            results[i] = Address.functionDelegateCall(address(this), call);
        }
    }
}
