// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {ERC721Utils} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Utils.sol";
import {Clock} from "../../utils/Clock.sol";

/// @title An ERC-721 whose tokens have no owner from their expiry on
/// @dev OpenZeppelin's ERC-721 does not compile for Berlin, and Solady's takes coins with a transfer.
abstract contract ExpiringERC721 is IERC721, IERC721Errors {
    struct Lease {
        address holder;
        uint64 expiry;
    }

    mapping(uint256 id => Lease) internal _leases;
    mapping(address holder => uint256) private _balances;
    mapping(uint256 id => address) private _approvals;
    mapping(address holder => mapping(address operator => bool)) private _operators;

    /// @inheritdoc IERC721
    function approve(address to, uint256 tokenId) external {
        address holder = ownerOf(tokenId);
        if (msg.sender != holder && !_operators[holder][msg.sender]) revert ERC721InvalidApprover(msg.sender);

        _approvals[tokenId] = to;
        emit Approval(holder, to, tokenId);
    }

    /// @inheritdoc IERC721
    function setApprovalForAll(address operator, bool approved) external {
        _operators[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    /// @inheritdoc IERC721
    function safeTransferFrom(address from, address to, uint256 tokenId) external {
        safeTransferFrom(from, to, tokenId, "");
    }

    /// @notice How many tokens `holder` has. An expired one counts until it is minted anew.
    function balanceOf(address holder) external view returns (uint256) {
        if (holder == address(0)) revert ERC721InvalidOwner(holder);
        return _balances[holder];
    }

    /// @inheritdoc IERC721
    function getApproved(uint256 tokenId) external view returns (address) {
        if (_leases[tokenId].holder == address(0)) revert ERC721NonexistentToken(tokenId);
        return _approvals[tokenId];
    }

    /// @inheritdoc IERC721
    function isApprovedForAll(address holder, address operator) external view returns (bool) {
        return _operators[holder][operator];
    }

    /// @inheritdoc IERC721
    function safeTransferFrom(address from, address to, uint256 tokenId, bytes memory data) public {
        transferFrom(from, to, tokenId);
        ERC721Utils.checkOnERC721Received(msg.sender, from, to, tokenId, data);
    }

    /// @inheritdoc IERC721
    function transferFrom(address from, address to, uint256 tokenId) public {
        address holder = _checkCaller(tokenId);
        if (holder != from) revert ERC721IncorrectOwner(from, tokenId, holder);
        if (to == address(0)) revert ERC721InvalidReceiver(to);

        _move(from, to, tokenId);
    }

    /// @notice The holder of a token. For a free or expired one it reverts without data, which clients rely on.
    function ownerOf(uint256 tokenId) public view returns (address) {
        Lease storage lease = _leases[tokenId];
        // solhint-disable-next-line reason-string, gas-custom-errors
        if (lease.expiry <= Clock.inSeconds()) revert();
        return lease.holder;
    }

    /// @dev Burns the token first if it has been minted before.
    function _mint(address to, uint256 tokenId, uint64 expiry) internal {
        if (to == address(0)) revert ERC721InvalidReceiver(to);

        address last = _leases[tokenId].holder;
        if (last != address(0)) _move(last, address(0), tokenId);
        _move(address(0), to, tokenId);
        _leases[tokenId].expiry = expiry;
    }

    /// @dev Returns the holder, and reverts unless the caller may transfer the token.
    function _checkCaller(uint256 tokenId) internal view returns (address holder) {
        holder = ownerOf(tokenId);
        if (msg.sender != holder && !_operators[holder][msg.sender] && msg.sender != _approvals[tokenId])
            revert ERC721InsufficientApproval(msg.sender, tokenId);
    }

    function _move(address from, address to, uint256 tokenId) private {
        if (from != address(0)) {
            delete _approvals[tokenId];
            --_balances[from];
        }
        if (to != address(0)) ++_balances[to];
        _leases[tokenId].holder = to;
        emit Transfer(from, to, tokenId);
    }
}
