// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC1155MetadataURI} from "@openzeppelin/contracts/token/ERC1155/extensions/IERC1155MetadataURI.sol";
import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {IERC165} from "@openzeppelin/contracts/utils/introspection/IERC165.sol";
import {ENS} from "../../registry/ENS.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {ETH_NODE} from "../Eth.sol";
import {IMetadataService} from "../metadata/IMetadataService.sol";
import {BaseRegistrarImplementation} from "../registrar/BaseRegistrarImplementation.sol";
import {Subnames} from "./Subnames.sol";
import {
    CANNOT_BURN_FUSES,
    CANNOT_SET_RESOLVER,
    CANNOT_SET_TTL,
    CANNOT_TRANSFER,
    IS_DOT_ETH,
    LOCKED,
    Token,
    Tokens
} from "./Token.sol";
import {WrapperAdmin} from "./WrapperAdmin.sol";
import {WrapperERC1155} from "./WrapperERC1155.sol";
import {WrapperState} from "./WrapperState.sol";
import {Wrapping} from "./Wrapping.sol";

// See rule 3 of WrapperState.
// slither-disable-start reentrancy-no-eth,reentrancy-events

/// @title Makes any name a token, with fuses: rights that are given up until the name's expiry
/// @notice The wrapper owns the name in the registry, and acts for the token's holder as far as the
/// fuses allow. The owner of the root stands above all fuses.
/// @dev Read `Token` and `WrapperState` first. This file has what a holder does with their own name.
contract NameWrapper is WrapperERC1155, Subnames, WrapperAdmin {
    /// @dev The EIP-165 id of ENS's INameWrapper.
    bytes4 private constant NAME_WRAPPER_ID = 0xd82c42d8;

    /// @param service What describes the tokens to wallets, or zero.
    constructor(
        ENS registry,
        BaseRegistrarImplementation base,
        IMetadataService service
    ) WrapperState(registry) Wrapping(base) Ownable(msg.sender) {
        metadataService = service;

        // Nobody holds these two here. They count as locked for ever, so that their children can be emancipated.
        _tokens[uint256(Namehash.ROOT)] =
            _tokens[uint256(ETH_NODE)] = Tokens.make(address(0), LOCKED, type(uint64).max);
        names[Namehash.ROOT] = "\x00";
        names[ETH_NODE] = "\x03eth\x00";
    }

    /// @notice Burns fuses of an emancipated name. The first must be CANNOT_UNWRAP, alone or with others.
    /// @return The fuses as they were before.
    function setFuses(bytes32 node, uint16 ownerControlledFuses) external returns (uint32) {
        Token token = _readQuickly(node);
        if (!_mayChange(token, msg.sender)) revert Unauthorised(node, msg.sender);
        if (token.has(CANNOT_BURN_FUSES)) revert OperationProhibited(node);

        _update(node, token, token.burning(ownerControlledFuses));
        return token.fuses();
    }

    /// @notice Sets the name's resolver in the registry.
    function setResolver(bytes32 node, address resolver) external {
        _checkAllowed(node, CANNOT_SET_RESOLVER);
        ens.setResolver(node, resolver);
    }

    /// @notice Sets the name's TTL in the registry.
    function setTTL(bytes32 node, uint64 ttl) external {
        _checkAllowed(node, CANNOT_SET_TTL);
        ens.setTTL(node, ttl);
    }

    /// @notice Sets the name's resolver and TTL, and gives its token to `to`. Zero deletes any but a `.eth` name.
    function setRecord(bytes32 node, address to, address resolver, uint64 ttl) external {
        Token token = _checkAllowed(node, CANNOT_TRANSFER | CANNOT_SET_RESOLVER | CANNOT_SET_TTL);
        if (to == address(0) && token.has(IS_DOT_ETH)) revert IncorrectTargetOwner(to);

        ens.setRecord(node, address(this), resolver, ttl);
        if (to == address(0)) _unwrap(node, token, to);
        else if (to != token.holder()) _handOver(node, token, to);
    }

    /// @notice The holder, fuses and expiry of the name whose node is `id`, as of now. See `ownerOf`.
    function getData(uint256 id) external view returns (address, uint32 fuses, uint64 expiry) {
        Token token = _read(bytes32(id));
        return (token.holder(), token.fuses(), token.expiry());
    }

    /// @notice Whether every fuse of `fuseMask` is burned for `node`.
    function allFusesBurned(bytes32 node, uint32 fuseMask) external view returns (bool) {
        return _read(node).fuses() & fuseMask == fuseMask;
    }

    /// @notice Whether `addr` is the holder of `node` or their operator, and `node` is not in its grace period.
    function canModifyName(bytes32 node, address addr) external view returns (bool) {
        return _mayChange(_read(node), addr);
    }

    /// @notice As `isWrapped(node)`, for a child of `parentNode`.
    function isWrapped(bytes32 parentNode, bytes32 labelhash) external view returns (bool) {
        return isWrapped(Namehash.child(parentNode, labelhash));
    }

    /// @notice A token's metadata, or empty without a service.
    function uri(uint256 tokenId) external view returns (string memory) {
        return address(metadataService) == address(0) ? "" : metadataService.uri(tokenId);
    }

    /// @notice The collection's name.
    function name() external pure returns (string memory) {
        return "NameWrapper";
    }

    /// @inheritdoc IERC165
    function supportsInterface(bytes4 id) external pure returns (bool) {
        return
            id == type(IERC165).interfaceId ||
            id == type(IERC1155).interfaceId ||
            id == type(IERC1155MetadataURI).interfaceId ||
            id == type(IERC721Receiver).interfaceId ||
            id == NAME_WRAPPER_ID;
    }

    /// @notice Whether `node` has a holder, and is not in its grace period.
    function isWrapped(bytes32 node) public view returns (bool) {
        Token token = _read(node);
        return token.holder() != address(0) && !token.isInGrace();
    }

    function _checkAllowed(bytes32 node, uint32 forbiddenBy) private view returns (Token token) {
        token = _readToChange(node);
        if (token.has(forbiddenBy)) revert OperationProhibited(node);
    }
}
// slither-disable-end reentrancy-no-eth,reentrancy-events
