// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {ERC1155Utils} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Utils.sol";
import {CANNOT_APPROVE, CANNOT_TRANSFER, Token} from "./Token.sol";
import {WrapperState} from "./WrapperState.sol";

// See rule 3 of WrapperState.
// slither-disable-start reentrancy-events

/// @title Wrapped names as ERC-1155 tokens
/// @notice A token's id is its name's node, and there is one of each.
abstract contract WrapperERC1155 is WrapperState {
    /// @notice `approved` may now put off the expiries of the children of the name `tokenId`.
    event Approval(address indexed owner, address indexed approved, uint256 indexed tokenId);

    /// @notice Lets `operator` do all that the caller can with their wrapped names, or takes that right away.
    function setApprovalForAll(address operator, bool approved) external {
        if (operator == msg.sender) revert ERC1155InvalidOperator(operator);

        _operators[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    /// @notice Lets `to` put off the expiries of the name's children. Unlike in ERC-721, it cannot transfer.
    function approve(address to, uint256 tokenId) external {
        bytes32 node = bytes32(tokenId);
        Token token = _read(node);
        if (token.has(CANNOT_APPROVE)) revert OperationProhibited(node);
        if (!_actsFor(token.holder(), msg.sender)) revert Unauthorised(node, msg.sender);

        _approvals[node] = to;
        emit Approval(token.holder(), to, tokenId);
    }

    /// @inheritdoc IERC1155
    function safeTransferFrom(address from, address to, uint256 id, uint256 amount, bytes calldata data) external {
        _checkParties(from, to);

        _send(from, to, id, amount);
        emit TransferSingle(msg.sender, from, to, id, amount);

        if (to.code.length != 0) ERC1155Utils.checkOnERC1155Received(msg.sender, from, to, id, amount, data);
    }

    /// @inheritdoc IERC1155
    function safeBatchTransferFrom(
        address from,
        address to,
        uint256[] memory ids,
        uint256[] memory amounts,
        bytes memory data
    ) external {
        if (ids.length != amounts.length) revert ERC1155InvalidArrayLength(ids.length, amounts.length);
        _checkParties(from, to);

        for (uint256 i; i < ids.length; ++i) _send(from, to, ids[i], amounts[i]);
        emit TransferBatch(msg.sender, from, to, ids, amounts);

        ERC1155Utils.checkOnERC1155BatchReceived(msg.sender, from, to, ids, amounts, data);
    }

    /// @inheritdoc IERC1155
    function balanceOfBatch(
        address[] calldata accounts,
        uint256[] calldata ids
    ) external view returns (uint256[] memory balances) {
        if (accounts.length != ids.length) revert ERC1155InvalidArrayLength(ids.length, accounts.length);

        balances = new uint256[](ids.length);
        for (uint256 i; i < ids.length; ++i) balances[i] = balanceOf(accounts[i], ids[i]);
    }

    /// @inheritdoc IERC1155
    function isApprovedForAll(address account, address operator) external view returns (bool) {
        return _operators[account][operator];
    }

    /// @notice Whom the holder has approved for the name, or zero.
    function getApproved(uint256 id) external view returns (address operator) {
        return ownerOf(id) == address(0) ? address(0) : _approvals[bytes32(id)];
    }

    /// @inheritdoc IERC1155
    function balanceOf(address account, uint256 id) public view returns (uint256) {
        return account != address(0) && account == ownerOf(id) ? 1 : 0;
    }

    /// @notice The holder of the name whose node is `id`. It is zero for a name that is not wrapped,
    /// has lapsed, or was taken in the registry.
    function ownerOf(uint256 id) public view returns (address owner) {
        return _read(bytes32(id)).holder();
    }

    function _send(address from, address to, uint256 id, uint256 amount) private {
        Token token = _readQuickly(bytes32(id));
        bool isHeld = token.holder() == from && !token.isInGrace();
        if (!isHeld || amount != 1) revert ERC1155InsufficientBalance(from, isHeld ? 1 : 0, amount, id);
        if (token.has(CANNOT_TRANSFER)) revert OperationProhibited(bytes32(id));

        _transfer(bytes32(id), token, to);
    }

    function _checkParties(address from, address to) private view {
        if (to == address(0)) revert ERC1155InvalidReceiver(to);
        if (from != msg.sender && !_operators[from][msg.sender]) revert ERC1155MissingApprovalForAll(msg.sender, from);
    }
}
// slither-disable-end reentrancy-events
