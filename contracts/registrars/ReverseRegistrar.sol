// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {ENS} from "../registry/ENS.sol";
import {NameResolver} from "../resolvers/profiles/NameResolver.sol";
import {Namehash} from "../utils/Namehash.sol";
import {IReverseRegistrar} from "./IReverseRegistrar.sol";

/// @title The owner of `addr.reverse`
contract ReverseRegistrar is IReverseRegistrar, Ownable {
    /// @notice The registry in which records are claimed.
    ENS public immutable ens;

    /// @inheritdoc IReverseRegistrar
    address public defaultResolver;

    /// @inheritdoc IReverseRegistrar
    mapping(address account => bool) public controllers;

    /// @notice `caller` may not act for `addr`.
    error NotReverseClaimant(address addr, address caller);

    /// @notice The default resolver cannot be zero.
    error ZeroDefaultResolver();

    constructor(ENS registry) Ownable(msg.sender) {
        ens = registry;
    }

    /// @inheritdoc IReverseRegistrar
    function claim(address recordOwner) external returns (bytes32) {
        return claimForAddr(msg.sender, recordOwner, defaultResolver);
    }

    /// @inheritdoc IReverseRegistrar
    function claimWithResolver(address recordOwner, address resolver) external returns (bytes32) {
        return claimForAddr(msg.sender, recordOwner, resolver);
    }

    /// @inheritdoc IReverseRegistrar
    function setName(string calldata name) external returns (bytes32) {
        return setNameForAddr(msg.sender, msg.sender, defaultResolver, name);
    }

    /// @inheritdoc IReverseRegistrar
    function setDefaultResolver(address resolver) external onlyOwner {
        if (resolver == address(0)) revert ZeroDefaultResolver();

        defaultResolver = resolver;
        emit DefaultResolverChanged(resolver);
    }

    /// @inheritdoc IReverseRegistrar
    function setController(address controller, bool enabled) external onlyOwner {
        controllers[controller] = enabled;
        emit ControllerChanged(controller, enabled);
    }

    /// @inheritdoc IReverseRegistrar
    function node(address addr) external pure returns (bytes32) {
        return Namehash.child(Namehash.ADDR_REVERSE, _labelhash(addr));
    }

    /// @inheritdoc IReverseRegistrar
    function claimForAddr(address addr, address recordOwner, address resolver) public returns (bytes32 reverseNode) {
        if (!_actsFor(addr)) revert NotReverseClaimant(addr, msg.sender);

        bytes32 labelhash = _labelhash(addr);
        reverseNode = Namehash.child(Namehash.ADDR_REVERSE, labelhash);
        emit ReverseClaimed(addr, reverseNode);

        ens.setSubnodeRecord(Namehash.ADDR_REVERSE, labelhash, recordOwner, resolver, 0);
    }

    /// @inheritdoc IReverseRegistrar
    function setNameForAddr(
        address addr,
        address recordOwner,
        address resolver,
        string calldata name
    ) public returns (bytes32 reverseNode) {
        reverseNode = claimForAddr(addr, recordOwner, resolver);
        NameResolver(resolver).setName(reverseNode, name);
    }

    function _actsFor(address addr) private view returns (bool) {
        return
            addr == msg.sender ||
            controllers[msg.sender] ||
            ens.isApprovedForAll(addr, msg.sender) ||
            _ownsContract(addr);
    }

    /// @dev A low-level call, because `try` reverts when `addr` has no code or answers nothing.
    function _ownsContract(address addr) private view returns (bool) {
        (bool success, bytes memory answer) = addr.staticcall(abi.encodeCall(this.owner, ()));
        return success && answer.length == 32 && uint256(bytes32(answer)) == uint160(msg.sender);
    }

    function _labelhash(address addr) private pure returns (bytes32) {
        return keccak256(bytes(LibString.toHexStringNoPrefix(addr)));
    }
}
