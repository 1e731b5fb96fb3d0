// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Resolves a name, or an address, in one call
/// @notice Names are in DNS wire format and are hashed as given, so the caller normalises them.
/// When a resolver answers off chain, these functions revert with an `OffchainLookup` (EIP-3668) for a batch
/// gateway (ENSIP-21). One lookup may lead to another, up to four in all.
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

    /// @notice A resolver's gateway answered with `status`. One that could not be reached is given 502.
    error HttpError(uint16 status, string message);

    /// @notice The batch gateway did not give one response for each request.
    error InvalidBatchGatewayResponse();

    /// @notice `resolver` asked for an off-chain lookup. Only the contract of Namestead 0.1.0 raises this.
    error OffchainLookupUnsupported(address resolver);

    /// @notice Asks the resolver of `name` the call `data`.
    /// @dev `data` may be a `multicall`, even where the resolver has none. A call in it that fails
    /// gives its error data as its result.
    function resolve(
        bytes calldata name,
        bytes calldata data
    ) external view returns (bytes memory result, address resolver);

    /// @notice As `resolve`, through these batch gateways. With none, the client is asked to be its own.
    function resolveWithGateways(
        bytes calldata name,
        bytes calldata data,
        string[] calldata gateways
    ) external view returns (bytes memory result, address resolver);

    /// @notice The primary name of an address, checked to resolve back to it for `coinType`. On an EVM chain
    /// the default name stands in for an empty reverse record (ENSIP-19).
    /// @dev It is empty when there is no claim, or when that has an empty or overlong label, a square bracket, or
    /// more than 128 labels or 10,000 bytes. Whether it is in normal form is for the caller to check.
    function reverse(
        bytes calldata lookupAddress,
        uint256 coinType
    ) external view returns (string memory primary, address resolver, address reverseResolver);

    /// @notice As `reverse`, through these batch gateways.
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
