// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Hands out the reverse records under `addr.reverse` (EIP-181)
/// @notice For an address, these may act: itself, its operators in the registry, a controller, and
/// the `owner()` of the contract at that address.
/// @dev The owner appoints controllers, so both are trusted with every account's reverse record.
interface IReverseRegistrar {
    /// @notice The reverse record `node` of `addr` was claimed.
    event ReverseClaimed(address indexed addr, bytes32 indexed node);

    /// @notice `claim` and `setName` now use `resolver`.
    event DefaultResolverChanged(address indexed resolver);

    /// @notice `controller` gained or lost the right to act for every address.
    event ControllerChanged(address indexed controller, bool enabled);

    /// @notice Gives the caller's reverse record to `owner`, with the default resolver.
    /// @return The record's node.
    function claim(address owner) external returns (bytes32);

    /// @notice Gives the caller's reverse record to `owner`, with `resolver`.
    /// @return The record's node.
    function claimWithResolver(address owner, address resolver) external returns (bytes32);

    /// @notice Gives the reverse record of `addr` to `owner`, with `resolver`.
    /// @return The record's node.
    function claimForAddr(address addr, address owner, address resolver) external returns (bytes32);

    /// @notice Claims the caller's reverse record, and writes `name` to it in the default resolver.
    /// @return The record's node.
    function setName(string calldata name) external returns (bytes32);

    /// @notice As `claimForAddr`, then writes `name` to `resolver`, which must trust this registrar.
    /// @return The record's node.
    function setNameForAddr(
        address addr,
        address owner,
        address resolver,
        string calldata name
    ) external returns (bytes32);

    /// @notice Sets the resolver that `claim` and `setName` use. For the owner only.
    function setDefaultResolver(address resolver) external;

    /// @notice Lets `controller` act for every address, or takes that right away. For the owner only.
    function setController(address controller, bool enabled) external;

    /// @notice The resolver that `claim` and `setName` use.
    function defaultResolver() external view returns (address);

    /// @notice Whether `account` may act for every address.
    function controllers(address account) external view returns (bool);

    /// @notice The node of the reverse record of `addr`.
    function node(address addr) external pure returns (bytes32);
}
