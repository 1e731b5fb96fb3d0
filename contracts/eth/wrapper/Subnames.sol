// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Leftovers} from "../../registrars/Leftovers.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {
    CAN_EXTEND_EXPIRY,
    CANNOT_CREATE_SUBDOMAIN,
    CANNOT_UNWRAP,
    IS_DOT_ETH,
    PARENT_CANNOT_CONTROL,
    PARENT_FUSES,
    Token,
    Tokens
} from "./Token.sol";
import {WrapperState} from "./WrapperState.sol";

// See rule 3 of WrapperState.
// slither-disable-start reentrancy-no-eth,reentrancy-events

/// @title What the holder of a name may do to its children
/// @notice Fuses that are asked for are added to a child's. An expiry that is asked for is cut down
/// to the parent's, and never moves back.
abstract contract Subnames is WrapperState {
    /// @notice The child is not wrapped, or has lapsed.
    error NameIsNotWrapped();

    /// @notice Creates or takes the child `label`, and gives it to `owner` as a wrapped name. Zero deletes it.
    /// @return node The child's node.
    function setSubnodeOwner(
        bytes32 parentNode,
        string memory label,
        address owner,
        uint32 fuses,
        uint64 expiry
    ) external returns (bytes32 node) {
        node = Namehash.child(parentNode, keccak256(bytes(label)));
        (Token was, Token token) = _prepare(parentNode, node, label, Tokens.make(owner, fuses, expiry));

        // It returns the node, which is known.
        // slither-disable-next-line unused-return
        if (was.holder() == address(0)) ens.setSubnodeOwner(parentNode, keccak256(bytes(label)), address(this));
        _assign(node, was, token);
    }

    /// @notice As `setSubnodeOwner`, and sets the child's resolver and TTL.
    function setSubnodeRecord(
        bytes32 parentNode,
        string memory label,
        address owner,
        address resolver,
        uint64 ttl,
        uint32 fuses,
        uint64 expiry
    ) external returns (bytes32 node) {
        node = Namehash.child(parentNode, keccak256(bytes(label)));
        Token token = Tokens.make(owner, fuses, expiry);
        Token was;
        (was, token) = _prepare(parentNode, node, label, token);

        ens.setSubnodeRecord(parentNode, keccak256(bytes(label)), address(this), resolver, ttl);
        _assign(node, was, token);
    }

    /// @notice Burns fuses of a child that is not emancipated, and puts off the expiry of any. A TLD
    /// has no parent here, so its own holder does this.
    function setChildFuses(bytes32 parentNode, bytes32 labelhash, uint32 fuses, uint64 expiry) external {
        bytes32 node = Namehash.child(parentNode, labelhash);
        Token was = _readWrapped(node);
        _readToChange(parentNode == Namehash.ROOT ? node : parentNode);

        Token token = _grant(node, _read(parentNode), was, Tokens.make(was.holder(), fuses, expiry));
        if (was.has(PARENT_CANNOT_CONTROL) && token.fuses() != was.fuses()) revert OperationProhibited(node);

        _update(node, was, token);
    }

    /// @notice Puts off a child's expiry. For those who `canExtendSubnames`, and for the child's holder
    /// once CAN_EXTEND_EXPIRY is burned.
    /// @return The child's expiry.
    function extendExpiry(bytes32 parentNode, bytes32 labelhash, uint64 expiry) external returns (uint64) {
        bytes32 node = Namehash.child(parentNode, labelhash);
        Token token = _readWrapped(node);
        if (!canExtendSubnames(parentNode, msg.sender) && !_readToChange(node).has(CAN_EXTEND_EXPIRY))
            revert OperationProhibited(node);

        token = _grant(node, _read(parentNode), token, Tokens.make(token.holder(), 0, expiry));
        _tokens[uint256(node)] = token;
        emit ExpiryExtended(node, token.expiry());
        return token.expiry();
    }

    /// @notice Whether `addr` may put off the expiries of the children of `node`.
    function canExtendSubnames(bytes32 node, address addr) public view returns (bool) {
        Token token = _read(node);
        if (token.holder() == address(0) || token.isInGrace()) return false;
        return _actsFor(token.holder(), addr) || (addr != address(0) && addr == _approvals[node]);
    }

    /// @dev Checks an assignment, and returns the child's state before and after it. This comes before
    /// the write to the registry, which would make a dead token count again.
    function _prepare(
        bytes32 parentNode,
        bytes32 node,
        string memory label,
        Token asked
    ) private returns (Token was, Token token) {
        Token parent = _readToChange(parentNode);
        was = _read(node);
        // Until its expiry a child exists, even if it has been unwrapped or given to nobody.
        bool isNew = was.holder() == address(0) && was.isExpired();
        if (isNew && parent.has(CANNOT_CREATE_SUBDOMAIN)) revert OperationProhibited(node);
        if (was.has(PARENT_CANNOT_CONTROL)) revert OperationProhibited(node);
        token = _grant(node, parent, was, asked);

        _storeName(node, label, parentNode);
        if (_tokens[uint256(node)].has(PARENT_CANNOT_CONTROL)) _wipe(parentNode, keccak256(bytes(label)), was);
    }

    /// @dev Clears what the last holder of a lapsed child left. The wrapper holds the token for a moment,
    /// as the resolver lets no one else write.
    function _wipe(bytes32 parentNode, bytes32 labelhash, Token lapsed) private {
        bytes32 node = Namehash.child(parentNode, labelhash);
        _evict(node);
        ens.setSubnodeRecord(parentNode, labelhash, address(this), address(0), 0);

        _tokens[uint256(node)] = lapsed.heldBy(address(this));
        Leftovers.clear(Leftovers.publicResolver(ens), node);
        _tokens[uint256(node)] = lapsed;
    }

    function _assign(bytes32 node, Token was, Token token) private {
        (address from, address to) = (was.holder(), token.holder());
        // A child that is not wrapped is deleted by way of the caller, so that indexers see a whole story.
        token = token.heldBy(from != address(0) ? from : (to != address(0) ? to : msg.sender));
        if (from == address(0)) _mint(node, token);
        else _update(node, was, token);

        if (to == address(0)) _unwrap(node, token, to);
        else if (from == address(0)) _notify(node, from, to);
        else if (from != to) _handOver(node, token, to);
    }

    function _readWrapped(bytes32 node) private view returns (Token token) {
        token = _read(node);
        if (token.holder() == address(0)) revert NameIsNotWrapped();
    }

    /// @dev A parent that could unwrap could take its child in the registry, so only a locked one burns its fuses.
    function _grant(bytes32 node, Token parent, Token child, Token asked) private pure returns (Token) {
        if (asked.has(IS_DOT_ETH) || (asked.has(PARENT_FUSES) && !parent.has(CANNOT_UNWRAP)))
            revert OperationProhibited(node);

        uint64 expiry = asked.expiry() < parent.expiry() ? asked.expiry() : parent.expiry();
        return child.heldBy(asked.holder()).burning(asked.fuses()).extendedTo(expiry);
    }
}
// slither-disable-end reentrancy-no-eth,reentrancy-events
