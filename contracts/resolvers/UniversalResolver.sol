// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {ENS} from "../registry/ENS.sol";
import {DNSName} from "../utils/DNSName.sol";
import {Namehash} from "../utils/Namehash.sol";
import {IUniversalResolver} from "./IUniversalResolver.sol";
import {IAddressResolver} from "./profiles/IAddressResolver.sol";
import {IAddrResolver} from "./profiles/IAddrResolver.sol";
import {IExtendedResolver} from "./profiles/IExtendedResolver.sol";
import {INameResolver} from "./profiles/INameResolver.sol";
import {ResolverCalls} from "./ResolverCalls.sol";

/// @title The contract through which viem, ethers and ensjs resolve
/// @notice It has no state and no owner.
contract UniversalResolver is IUniversalResolver {
    using ResolverCalls for ResolverInfo;

    uint256 private constant COIN_TYPE_ETH = 60;
    uint256 private constant COIN_TYPE_DEFAULT = 1 << 31;

    /// @notice The registry in which names are looked up.
    ENS public immutable registry;

    constructor(ENS ens) {
        registry = ens;
    }

    /// @inheritdoc IUniversalResolver
    function resolveWithGateways(
        bytes calldata name,
        bytes calldata data,
        string[] calldata
    ) external view returns (bytes memory result, address resolver) {
        return resolve(name, data);
    }

    /// @inheritdoc IUniversalResolver
    function reverseWithGateways(
        bytes calldata lookupAddress,
        uint256 coinType,
        string[] calldata
    ) external view returns (string memory primary, address resolver, address reverseResolver) {
        return reverse(lookupAddress, coinType);
    }

    /// @inheritdoc IUniversalResolver
    function resolve(
        bytes calldata name,
        bytes calldata data
    ) public view returns (bytes memory result, address resolver) {
        ResolverInfo memory info = requireResolver(name);
        return (info.askAll(data), info.resolver);
    }

    /// @inheritdoc IUniversalResolver
    function reverse(
        bytes calldata lookupAddress,
        uint256 coinType
    ) public view returns (string memory primary, address resolver, address reverseResolver) {
        if (lookupAddress.length == 0) revert EmptyAddress();

        ResolverInfo memory info = requireResolver(DNSName.encode(_reverseName(lookupAddress, coinType)));
        reverseResolver = info.resolver;
        primary = string(info.askBytes(abi.encodeCall(INameResolver.name, (info.node))));
        if (bytes(primary).length == 0) return ("", address(0), reverseResolver);

        info = requireResolver(DNSName.encode(primary));
        resolver = info.resolver;
        bytes memory primaryAddress = _addressOf(info, coinType);
        if (keccak256(primaryAddress) != keccak256(lookupAddress))
            revert ReverseAddressMismatch(primary, primaryAddress);
    }

    /// @inheritdoc IUniversalResolver
    function findResolver(bytes memory name) public view returns (address resolver, bytes32 node, uint256 offset) {
        // A loop, because recursion overflows the stack on a name with a hundred labels or so.
        DNSName.Label[] memory labels = DNSName.decode(name);
        resolver = registry.resolver(Namehash.ROOT);
        if (resolver != address(0)) offset = name.length - 1;

        for (uint256 i = labels.length; i != 0; --i) {
            DNSName.Label memory label = labels[i - 1];
            node = Namehash.child(node, label.labelhash);
            address own = registry.resolver(node);
            if (own != address(0)) (resolver, offset) = (own, label.offset);
        }
    }

    /// @inheritdoc IUniversalResolver
    function requireResolver(bytes memory name) public view returns (ResolverInfo memory) {
        (address resolver, bytes32 node, uint256 offset) = findResolver(name);
        if (resolver == address(0)) revert ResolverNotFound(name);

        bool extended = ERC165Checker.supportsERC165InterfaceUnchecked(resolver, type(IExtendedResolver).interfaceId);
        if (!extended && offset != 0) revert ResolverNotFound(name);
        if (resolver.code.length == 0) revert ResolverNotContract(name, resolver);

        return ResolverInfo(name, offset, node, resolver, extended);
    }

    function _addressOf(ResolverInfo memory info, uint256 coinType) private view returns (bytes memory) {
        if (coinType != COIN_TYPE_ETH)
            return info.askBytes(abi.encodeCall(IAddressResolver.addr, (info.node, coinType)));

        bytes memory answer = info.ask(abi.encodeCall(IAddrResolver.addr, (info.node)));
        if (answer.length < 32 || bytes12(answer) != 0) revert ResolverError(answer);
        return abi.encodePacked(abi.decode(answer, (address)));
    }

    /// @dev The name that holds the reverse record of an address (ENSIP-19).
    function _reverseName(bytes memory lookupAddress, uint256 coinType) private pure returns (string memory) {
        string memory namespace;
        if (coinType == COIN_TYPE_ETH) namespace = "addr";
        else if (coinType == COIN_TYPE_DEFAULT) namespace = "default";
        else namespace = LibString.toMinimalHexStringNoPrefix(coinType);

        return string.concat(LibString.toHexStringNoPrefix(lookupAddress), ".", namespace, ".reverse");
    }
}
