// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {ERC165Checker} from "@openzeppelin/contracts/utils/introspection/ERC165Checker.sol";
import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {ENS} from "../registry/ENS.sol";
import {CoinTypes} from "../utils/CoinTypes.sol";
import {DNSName} from "../utils/DNSName.sol";
import {ReverseName} from "../utils/ReverseName.sol";
import {IMulticallable} from "./IMulticallable.sol";
import {IUniversalResolver} from "./IUniversalResolver.sol";
import {OffchainRelay} from "./OffchainRelay.sol";
import {IAddressResolver} from "./profiles/IAddressResolver.sol";
import {IAddrResolver} from "./profiles/IAddrResolver.sol";
import {IExtendedResolver} from "./profiles/IExtendedResolver.sol";
import {INameResolver} from "./profiles/INameResolver.sol";
import {Inquiry, ResolverCalls} from "./ResolverCalls.sol";

/// @title The contract through which viem and ensjs resolve
/// @notice It has no state and no owner.
contract UniversalResolver is IUniversalResolver, ERC165, OffchainRelay {
    using ResolverCalls for Inquiry;

    /// @dev What a reverse lookup is reading.
    enum Step {
        OwnName,
        DefaultName,
        Address
    }

    /// @dev A reverse lookup, as far as it has come.
    struct Reversal {
        bytes account;
        uint256 coinType;
        Step step;
        string primary;
        address reverseResolver;
    }

    /// @dev Anyone can claim any text, and looking up thousands of labels would exhaust the call.
    uint256 private constant MAX_CLAIM_BYTES = 10_000;
    uint256 private constant MAX_CLAIM_LABELS = 128;

    /// @dev `findResolver`, `resolve` and `reverse`.
    bytes4 private constant ENSIP_23 = 0xcd191b34;

    /// @notice The registry in which names are looked up.
    ENS public immutable registry;

    constructor(ENS ens) {
        registry = ens;
    }

    /// @inheritdoc IUniversalResolver
    function resolve(
        bytes calldata name,
        bytes calldata data
    ) external view returns (bytes memory result, address resolver) {
        return resolveWithGateways(name, data, new string[](0));
    }

    /// @inheritdoc IUniversalResolver
    function reverse(
        bytes calldata lookupAddress,
        uint256 coinType
    ) external view returns (string memory primary, address resolver, address reverseResolver) {
        return reverseWithGateways(lookupAddress, coinType, new string[](0));
    }

    /// @notice Where a client goes on with `resolve` after an `OffchainLookup`.
    function resolveCallback(
        bytes calldata response,
        bytes calldata extraData
    ) external view returns (bytes memory result, address resolver) {
        (Inquiry memory inquiry, bytes memory context) = _resume(response, extraData);
        return _finishResolve(inquiry, abi.decode(context, (bool)));
    }

    /// @notice Where a client goes on with `reverse` after an `OffchainLookup`.
    function reverseCallback(
        bytes calldata response,
        bytes calldata extraData
    ) external view returns (string memory primary, address resolver, address reverseResolver) {
        (Inquiry memory inquiry, bytes memory context) = _resume(response, extraData);
        return _finishReverse(inquiry, abi.decode(context, (Reversal)));
    }

    /// @inheritdoc IUniversalResolver
    function resolveWithGateways(
        bytes calldata name,
        bytes calldata data,
        string[] memory gateways
    ) public view returns (bytes memory result, address resolver) {
        Inquiry memory inquiry;
        inquiry.gateways = gateways;
        bool isMulticall = bytes4(data) == IMulticallable.multicall.selector;
        if (isMulticall) inquiry.askEach(requireResolver(name), data);
        else inquiry.ask(requireResolver(name), data);
        return _finishResolve(inquiry, isMulticall);
    }

    /// @inheritdoc IUniversalResolver
    function reverseWithGateways(
        bytes calldata lookupAddress,
        uint256 coinType,
        string[] memory gateways
    ) public view returns (string memory primary, address resolver, address reverseResolver) {
        if (lookupAddress.length == 0) revert EmptyAddress();

        Inquiry memory inquiry;
        inquiry.gateways = gateways;
        _askName(inquiry, requireResolver(ReverseName.encode(lookupAddress, coinType)));
        return _finishReverse(inquiry, Reversal(lookupAddress, coinType, Step.OwnName, "", inquiry.info.resolver));
    }

    /// @inheritdoc IUniversalResolver
    function findResolver(bytes memory name) public view returns (address resolver, bytes32 node, uint256 offset) {
        DNSName.Ancestor[] memory lineage = DNSName.lineage(name);
        node = lineage[0].node;
        for (uint256 i; i < lineage.length; ++i) {
            resolver = registry.resolver(lineage[i].node);
            if (resolver != address(0)) return (resolver, node, lineage[i].offset);
        }
    }

    /// @inheritdoc IUniversalResolver
    function requireResolver(bytes memory name) public view returns (ResolverInfo memory info) {
        info = _resolverOf(name);
        if (info.resolver == address(0)) revert ResolverNotFound(name);
        if (info.resolver.code.length == 0) revert ResolverNotContract(name, info.resolver);
    }

    /// @notice Whether this contract has the interface `id` (EIP-165).
    function supportsInterface(bytes4 id) public view override returns (bool) {
        return id == ENSIP_23 || super.supportsInterface(id);
    }

    /// @dev Its `resolver` is zero when none answers for `name`.
    function _resolverOf(bytes memory name) private view returns (ResolverInfo memory) {
        (address resolver, bytes32 node, uint256 offset) = findResolver(name);
        bool extended =
            resolver != address(0) &&
                ERC165Checker.supportsERC165InterfaceUnchecked(resolver, type(IExtendedResolver).interfaceId);
        return ResolverInfo(name, offset, node, extended || offset == 0 ? resolver : address(0), extended);
    }

    function _finishResolve(Inquiry memory inquiry, bool isMulticall) private view returns (bytes memory, address) {
        if (inquiry.isOffchain) _suspend(inquiry, this.resolveCallback.selector, abi.encode(isMulticall));
        return (isMulticall ? inquiry.multicallAnswer() : inquiry.answer(), inquiry.info.resolver);
    }

    function _finishReverse(
        Inquiry memory inquiry,
        Reversal memory reversal
    ) private view returns (string memory, address, address) {
        while (true) {
            if (inquiry.isOffchain) _suspend(inquiry, this.reverseCallback.selector, abi.encode(reversal));
            if (reversal.step == Step.Address) break;

            bytes memory claim = inquiry.bytesAnswer();
            bool goesOn =
                claim.length == 0 ? _askDefaultName(inquiry, reversal) : _askAddress(inquiry, reversal, claim);
            if (!goesOn) return ("", address(0), reversal.reverseResolver);
        }

        bytes memory found = _addressIn(inquiry, reversal.coinType);
        if (!LibBytes.eq(found, reversal.account)) revert ReverseAddressMismatch(reversal.primary, found);
        return (reversal.primary, inquiry.info.resolver, reversal.reverseResolver);
    }

    function _askName(Inquiry memory inquiry, ResolverInfo memory info) private view {
        inquiry.ask(info, abi.encodeCall(INameResolver.name, (info.node)));
    }

    /// @dev False when there is no default name to ask for.
    function _askDefaultName(Inquiry memory inquiry, Reversal memory reversal) private view returns (bool) {
        // The resolver of `reverse` itself answers with the default name.
        bool hasAsked =
            reversal.step == Step.DefaultName ||
                reversal.coinType == CoinTypes.DEFAULT ||
                inquiry.info.name.length - inquiry.info.offset <= ReverseName.TOP.length;
        if (hasAsked || !CoinTypes.isEvm(reversal.coinType)) return false;

        ResolverInfo memory info = _resolverOf(ReverseName.encode(reversal.account, CoinTypes.DEFAULT));
        if (info.resolver == address(0)) return false;

        reversal.step = Step.DefaultName;
        _askName(inquiry, info);
        return true;
    }

    /// @dev False when `claim` is no name. A bracket is in no name, but would be read as the start of a labelhash.
    function _askAddress(
        Inquiry memory inquiry,
        Reversal memory reversal,
        bytes memory claim
    ) private view returns (bool) {
        if (claim.length > MAX_CLAIM_BYTES || LibBytes.indicesOf(claim, ".").length >= MAX_CLAIM_LABELS) return false;
        if (LibBytes.indexOfByte(claim, "[") != LibBytes.NOT_FOUND) return false;
        (bool isName, bytes memory name) = DNSName.tryEncode(string(claim));
        if (!isName) return false;

        reversal.step = Step.Address;
        reversal.primary = string(claim);
        reversal.reverseResolver = inquiry.info.resolver;
        ResolverInfo memory info = requireResolver(name);
        inquiry.ask(
            info,
            reversal.coinType == CoinTypes.ETH
                ? abi.encodeCall(IAddrResolver.addr, (info.node))
                : abi.encodeCall(IAddressResolver.addr, (info.node, reversal.coinType))
        );
        return true;
    }

    function _addressIn(Inquiry memory inquiry, uint256 coinType) private pure returns (bytes memory) {
        if (coinType != CoinTypes.ETH) return inquiry.bytesAnswer();

        bytes memory answer = inquiry.answer();
        if (answer.length < 32 || bytes12(answer) != 0) revert ResolverError(answer);
        return abi.encodePacked(abi.decode(answer, (address)));
    }
}
