// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC1155Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {ERC1155Utils} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Utils.sol";
import {Leftovers} from "../../registrars/Leftovers.sol";
import {ENS} from "../../registry/ENS.sol";
import {CANNOT_APPROVE, CANNOT_UNWRAP, HOLDER_FUSES, LOCKED, PARENT_CANNOT_CONTROL, Token} from "./Token.sol";

/// @title What the wrapper needs of a resolver that is older than it
interface IDelegatingResolver {
    /// @notice Lets `delegate` write the records of `node` while the caller owns it, or takes that right away.
    function approve(bytes32 node, address delegate, bool approved) external;
}

// Before a hook, only the registry, the registrar and the PublicResolver are called. None calls back to write.
// slither-disable-start reentrancy-no-eth,reentrancy-events

/// @title The wrapper's storage, and the few ways in which it changes
/// @dev The rest of the wrapper rests on these rules.
/// 1. A token counts only while the registry gives its name to the wrapper. See `_read`.
/// 2. Fuses and expiry outlive the token, so unwrapping and wrapping again sheds nothing.
/// 3. Every function calls a receiver's hook last, when all is written. So it needs no lock.
abstract contract WrapperState is IERC1155, IERC1155Errors {
    /// @notice The registry.
    ENS public immutable ens;

    /// @notice The PublicResolver if it was deployed before the wrapper, and otherwise zero. Such a
    /// resolver cannot ask who holds a name, so the wrapper makes each holder its delegate there.
    IDelegatingResolver public immutable olderResolver;

    /// @notice The word that is stored for a node. `getData` says what holds now.
    // solhint-disable-next-line private-vars-leading-underscore
    mapping(uint256 id => Token) public _tokens;

    /// @notice The name of `node` in DNS wire format, or empty if it has never been wrapped.
    mapping(bytes32 node => bytes) public names;

    mapping(bytes32 node => address) internal _approvals;
    // WrapperERC1155 writes it.
    // slither-disable-next-line uninitialized-state
    mapping(address holder => mapping(address operator => bool)) internal _operators;

    /// @notice `node` was wrapped. `name` is in DNS wire format.
    event NameWrapped(bytes32 indexed node, bytes name, address owner, uint32 fuses, uint64 expiry);

    /// @notice `node` was given to `owner` in the registry. That is zero when a dead token makes way for a new one.
    event NameUnwrapped(bytes32 indexed node, address owner);

    /// @notice These are now all the fuses of `node`.
    event FusesSet(bytes32 indexed node, uint32 fuses);

    /// @notice The expiry of `node` was put off.
    event ExpiryExtended(bytes32 indexed node, uint64 expiry);

    /// @notice `addr` may not change `node`, or `node` is in its grace period.
    error Unauthorised(bytes32 node, address addr);

    /// @notice A fuse forbids this change to `node`, or one that it needs is not burned.
    error OperationProhibited(bytes32 node);

    /// @notice A name cannot be unwrapped to `owner`.
    error IncorrectTargetOwner(address owner);

    /// @notice The label is empty.
    error LabelTooShort();

    /// @notice `label` has more than 255 bytes.
    error LabelTooLong(string label);

    constructor(ENS registry) {
        ens = registry;
        olderResolver = IDelegatingResolver(Leftovers.publicResolver(registry));
    }

    /// @dev The name must be stored, and the wrapper's in the registry. The caller then calls `_notify`.
    function _mint(bytes32 node, Token token) internal {
        if (token.holder() == address(0)) revert ERC1155InvalidReceiver(address(0));
        _checkFuses(node, token);

        _evict(node);
        _move(node, token, address(0), token.holder());
        emit TransferSingle(msg.sender, address(0), token.holder(), uint256(node), 1);
        emit NameWrapped(node, names[node], token.holder(), token.fuses(), token.expiry());
    }

    /// @dev Burns a token that has lapsed, or whose name was taken in the registry.
    function _evict(bytes32 node) internal {
        Token stored = _tokens[uint256(node)];
        if (stored.holder() == address(0)) return;

        _burn(node, stored);
        emit NameUnwrapped(node, address(0));
    }

    function _unwrap(bytes32 node, Token token, address to) internal {
        if (token.has(CANNOT_UNWRAP)) revert OperationProhibited(node);

        _burn(node, token);
        ens.setOwner(node, to);
        emit NameUnwrapped(node, to);
    }

    function _burn(bytes32 node, Token token) internal {
        address holder = token.holder();
        delete _approvals[node];
        _move(node, token, holder, address(0));
        emit TransferSingle(msg.sender, holder, address(0), uint256(node), 1);
    }

    /// @dev Transfers a token and calls the hook, so it must come last.
    function _handOver(bytes32 node, Token token, address to) internal {
        _transfer(node, token, to);
        emit TransferSingle(msg.sender, token.holder(), to, uint256(node), 1);
        _notify(node, token.holder(), to);
    }

    /// @dev The caller emits the event, and then calls the hook.
    function _transfer(bytes32 node, Token token, address to) internal {
        if (!token.has(CANNOT_APPROVE)) delete _approvals[node];
        _move(node, token, token.holder(), to);
    }

    /// @dev Writes new fuses and a new expiry for the same holder.
    function _update(bytes32 node, Token was, Token token) internal {
        _checkFuses(node, token);

        _tokens[uint256(node)] = token;
        emit FusesSet(node, token.fuses());
        if (token.expiry() > was.expiry()) emit ExpiryExtended(node, token.expiry());
    }

    function _notify(bytes32 node, address from, address to) internal {
        ERC1155Utils.checkOnERC1155Received(msg.sender, from, to, uint256(node), 1, "");
    }

    function _storeName(bytes32 node, string memory label, bytes32 parentNode) internal {
        uint256 length = bytes(label).length;
        if (length == 0) revert LabelTooShort();
        if (length > type(uint8).max) revert LabelTooLong(label);

        bytes memory parent = names[parentNode];
        names[node] = abi.encodePacked(uint8(length), label, parent);
    }

    /// @dev The state of `node` now. The owner of a parent can take a name in the registry without the
    /// wrapper's knowledge, and the token then has no holder.
    function _read(bytes32 node) internal view returns (Token token) {
        token = _tokens[uint256(node)].asOfNow();
        if (token.holder() != address(0) && ens.owner(node) != address(this)) return token.heldBy(address(0));
    }

    /// @dev As `_read`, for a change that stays in the wrapper. No parent can take an emancipated name,
    /// so the registry is not asked about one.
    function _readQuickly(bytes32 node) internal view returns (Token token) {
        token = _tokens[uint256(node)];
        if (!token.has(PARENT_CANNOT_CONTROL) || token.isExpired()) return _read(node);
    }

    /// @dev As `_read`, and reverts unless the caller may change the name.
    function _readToChange(bytes32 node) internal view returns (Token token) {
        token = _read(node);
        if (!_mayChange(token, msg.sender)) revert Unauthorised(node, msg.sender);
    }

    function _mayChange(Token token, address account) internal view returns (bool) {
        return _actsFor(token.holder(), account) && !token.isInGrace();
    }

    function _actsFor(address holder, address account) internal view returns (bool) {
        return holder != address(0) && (holder == account || _operators[holder][account]);
    }

    function _move(bytes32 node, Token token, address from, address to) private {
        _tokens[uint256(node)] = token.heldBy(to);

        IDelegatingResolver resolver = olderResolver;
        if (address(resolver) == address(0)) return;
        if (from != address(0)) resolver.approve(node, from, false);
        if (to != address(0)) resolver.approve(node, to, true);
    }

    /// @dev On a name that is not locked, a holder's fuse would promise what the parent or an unwrapping can undo.
    function _checkFuses(bytes32 node, Token token) private pure {
        if (token.has(HOLDER_FUSES) && token.fuses() & LOCKED != LOCKED) revert OperationProhibited(node);
    }
}
// slither-disable-end reentrancy-no-eth,reentrancy-events
