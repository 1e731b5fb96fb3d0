// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Resolves a name, or an address, in one call
/// @notice Names are in DNS wire format and are hashed as given, so the caller normalises them.
/// Off-chain lookups (EIP-3668) are not followed: they revert with `OffchainLookupUnsupported`.
interface IUniversalResolver {
    /// @param name The name that was asked for.
    /// @param offset Where, in `name`, the name that has the resolver starts. Zero unless by wildcard.
    /// @param node The node of `name`.
    /// @param resolver The resolver that answers for `name`.
    /// @param extended Whether it is asked through ENSIP-10's `resolve`.
    struct ResolverInfo {
        bytes name;
        uint256 offset;
        bytes32 node;
        address resolver;
        bool extended;
    }

    /// @notice `name` has no resolver, and the nearest one above it takes no wildcards.
    error ResolverNotFound(bytes name);

    /// @notice There is no contract at `resolver`, which `name` points to.
    error ResolverNotContract(bytes name, address resolver);

    /// @notice The resolver reverted with `errorData`, or answered with it in the wrong shape.
    error ResolverError(bytes errorData);

    /// @notice The resolver has no answer to the function `selector`.
    error UnsupportedResolverProfile(bytes4 selector);

    /// @notice The reverse record claims `primary`, which resolves to another address, `primaryAddress`.
    error ReverseAddressMismatch(string primary, bytes primaryAddress);

    /// @notice The address to look up has no bytes.
    error EmptyAddress();

    /// @notice `resolver` asked for an off-chain lookup (EIP-3668), which is not supported.
    error OffchainLookupUnsupported(address resolver);

    /// @notice Asks the resolver of `name` the call `data`.
    /// @dev `data` may be a `multicall`, even where the resolver has none. A call in it that fails
    /// gives its error data as its result.
    function resolve(
        bytes calldata name,
        bytes calldata data
    ) external view returns (bytes memory result, address resolver);

    /// @notice As `resolve`. The gateways are ignored.
    function resolveWithGateways(
        bytes calldata name,
        bytes calldata data,
        string[] calldata gateways
    ) external view returns (bytes memory result, address resolver);

    /// @notice The primary name of an address, checked to resolve back to it. It is empty when the
    /// reverse record holds no name. Whether it is in normal form is for the caller to check.
    function reverse(
        bytes calldata lookupAddress,
        uint256 coinType
    ) external view returns (string memory primary, address resolver, address reverseResolver);

    /// @notice As `reverse`. The gateways are ignored.
    function reverseWithGateways(
        bytes calldata lookupAddress,
        uint256 coinType,
        string[] calldata gateways
    ) external view returns (string memory primary, address resolver, address reverseResolver);

    /// @notice The nearest resolver at or above `name`, or zero; the node of `name`; and where, in
    /// `name`, the name that has the resolver starts.
    function findResolver(bytes calldata name) external view returns (address resolver, bytes32 node, uint256 offset);

    /// @notice The resolver that answers for `name`. Reverts when there is none.
    function requireResolver(bytes calldata name) external view returns (ResolverInfo memory);
}
