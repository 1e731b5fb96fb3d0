// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {ETH_NODE, GRACE} from "../Eth.sol";
import {BaseRegistrarImplementation} from "../registrar/BaseRegistrarImplementation.sol";
import {IS_DOT_ETH, PARENT_CANNOT_CONTROL, PARENT_FUSES, Token, Tokens} from "./Token.sol";
import {WireName} from "./WireName.sol";
import {WrapperState} from "./WrapperState.sol";

// See rule 3 of WrapperState.
// slither-disable-start reentrancy-events

/// @title How names enter and leave the wrapper
/// @notice For a `.eth` name the wrapper holds the registrar's token as well as the name in the registry.
abstract contract Wrapping is WrapperState, IERC721Receiver {
    /// @notice The registrar of `eth`.
    BaseRegistrarImplementation public immutable registrar;

    /// @notice A `.eth` name has its own functions for wrapping and unwrapping.
    error IncompatibleParent();

    /// @notice The token that was sent is not the registrar's.
    error IncorrectTokenType();

    /// @notice The label that came with a token hashes to `labelHash`, which is not the token's id.
    error LabelMismatch(bytes32 labelHash, bytes32 expectedLabelhash);

    constructor(BaseRegistrarImplementation base) {
        registrar = base;
    }

    /// @notice Wraps any name but a child of `eth`. The caller is its owner in the registry, or an
    /// operator there, and the owner has made the wrapper an operator too.
    /// @param name The name in DNS wire format.
    /// @param resolver Its new resolver, or zero to keep the one that it has.
    function wrap(bytes calldata name, address wrappedOwner, address resolver) external {
        bytes32 node = _childNotOfEth(name);
        address owner = ens.owner(node);
        if (owner != msg.sender && !ens.isApprovedForAll(owner, msg.sender)) revert Unauthorised(node, msg.sender);

        names[node] = name;
        ens.setOwner(node, address(this));
        _admit(node, Tokens.make(wrappedOwner, 0, 0), resolver);
    }

    /// @notice Wraps a `.eth` name, which is thereby emancipated. The caller holds its token in the
    /// registrar, or is an operator there, and the wrapper has been approved there too.
    /// @param resolver Its new resolver, or zero to keep the one that it has.
    /// @return expiry The end of its grace period.
    function wrapETH2LD(
        string memory label,
        address wrappedOwner,
        uint16 ownerControlledFuses,
        address resolver
    ) external returns (uint64 expiry) {
        uint256 id = uint256(keccak256(bytes(label)));
        address registrant = registrar.ownerOf(id);
        if (registrant != msg.sender && !registrar.isApprovedForAll(registrant, msg.sender))
            revert Unauthorised(Namehash.child(ETH_NODE, bytes32(id)), msg.sender);

        // The caller acts for the registrant, as has just been checked.
        // slither-disable-next-line arbitrary-send-erc20
        registrar.transferFrom(registrant, address(this), id);
        return _wrapEth(label, wrappedOwner, ownerControlledFuses, resolver);
    }

    /// @notice Wraps a `.eth` name whose token is sent here with `safeTransferFrom`.
    /// @param data The arguments of `wrapETH2LD`, ABI-encoded.
    function onERC721Received(address, address, uint256 tokenId, bytes calldata data) external returns (bytes4) {
        if (msg.sender != address(registrar)) revert IncorrectTokenType();
        (string memory label, address to, uint16 fuses, address resolver) = abi.decode(
            data,
            (string, address, uint16, address)
        );
        bytes32 labelhash = keccak256(bytes(label));
        if (labelhash != bytes32(tokenId)) revert LabelMismatch(labelhash, bytes32(tokenId));

        _wrapEth(label, to, fuses, resolver);
        return IERC721Receiver.onERC721Received.selector;
    }

    /// @notice Burns the token of any name but a child of `eth`, and gives the name to `controller` in the registry.
    function unwrap(bytes32 parentNode, bytes32 labelhash, address controller) external {
        bytes32 node = Namehash.child(parentNode, labelhash);
        Token token = _readToChange(node);
        if (parentNode == ETH_NODE) revert IncompatibleParent();
        if (controller == address(0) || controller == address(this)) revert IncorrectTargetOwner(controller);

        _unwrap(node, token, controller);
    }

    /// @notice Burns the token of a `.eth` name. `registrant` gets the registrar's token, and
    /// `controller` the name in the registry.
    function unwrapETH2LD(bytes32 labelhash, address registrant, address controller) external {
        bytes32 node = Namehash.child(ETH_NODE, labelhash);
        Token token = _readToChange(node);
        if (registrant == address(this) || controller == address(this)) revert IncorrectTargetOwner(address(this));

        _unwrap(node, token, controller);
        registrar.safeTransferFrom(address(this), registrant, uint256(labelhash));
    }

    /// @dev The wrapper holds the registrar's token by now.
    function _wrapEth(
        string memory label,
        address to,
        uint16 fuses,
        address resolver
    ) internal returns (uint64 expiry) {
        bytes32 labelhash = keccak256(bytes(label));
        bytes32 node = Namehash.child(ETH_NODE, labelhash);
        expiry = uint64(registrar.nameExpires(uint256(labelhash))) + GRACE;

        _storeName(node, label, ETH_NODE);
        registrar.reclaim(uint256(labelhash), address(this));
        _admit(node, Tokens.make(to, PARENT_CANNOT_CONTROL | IS_DOT_ETH | fuses, expiry), resolver);
    }

    /// @dev Mints `token`, with the expiry and the parent's fuses that the name had when it left.
    function _admit(bytes32 node, Token token, address resolver) private {
        Token kept = _tokens[uint256(node)].asOfNow();
        _mint(node, token.burning(kept.fuses() & PARENT_FUSES).extendedTo(kept.expiry()));
        if (resolver != address(0)) ens.setResolver(node, resolver);
        _notify(node, address(0), token.holder());
    }

    function _childNotOfEth(bytes calldata name) private pure returns (bytes32) {
        (bytes32 parentNode, bytes32 labelhash) = WireName.split(name);
        if (parentNode == ETH_NODE) revert IncompatibleParent();
        return Namehash.child(parentNode, labelhash);
    }
}
// slither-disable-end reentrancy-events
