// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title The ENS registry (EIP-137)
/// @notice Maps each node, the namehash of a name, to an owner, a resolver and a TTL.
/// @dev A node is written by its owner or by an operator of that owner. A parent can always take a
/// child back, so the owner of a name trusts the owner of every name above it.
interface ENS {
    /// @notice The child `label` (a labelhash) of `node` was given to `owner`.
    event NewOwner(bytes32 indexed node, bytes32 indexed label, address owner);

    /// @notice `node` was transferred to `owner`.
    event Transfer(bytes32 indexed node, address owner);

    /// @notice `node` now points to `resolver`.
    event NewResolver(bytes32 indexed node, address resolver);

    /// @notice The records of `node` may now be cached for `ttl` seconds.
    event NewTTL(bytes32 indexed node, uint64 ttl);

    /// @notice `operator` gained or lost the right to write every node of `owner`.
    event ApprovalForAll(address indexed owner, address indexed operator, bool approved);

    /// @notice Sets the owner, resolver and TTL of `node`.
    /// @dev Emits `NewResolver` and `NewTTL` only for values that change.
    function setRecord(bytes32 node, address owner, address resolver, uint64 ttl) external;

    /// @notice Sets the owner, resolver and TTL of the child `label` (a labelhash) of `node`.
    /// @dev Emits `NewResolver` and `NewTTL` only for values that change.
    function setSubnodeRecord(bytes32 node, bytes32 label, address owner, address resolver, uint64 ttl) external;

    /// @notice Gives the child `label` (a labelhash) of `node` to `owner`, whoever holds it now.
    /// @return The child's node.
    function setSubnodeOwner(bytes32 node, bytes32 label, address owner) external returns (bytes32);

    /// @notice Points `node` to `resolver`.
    function setResolver(bytes32 node, address resolver) external;

    /// @notice Transfers `node` to `owner`.
    function setOwner(bytes32 node, address owner) external;

    /// @notice Sets for how many seconds the records of `node` may be cached.
    function setTTL(bytes32 node, uint64 ttl) external;

    /// @notice Lets `operator` write every node of the caller, or takes that right away.
    function setApprovalForAll(address operator, bool approved) external;

    /// @notice The owner of `node`. Zero when it has none, or when the registry itself holds it.
    function owner(bytes32 node) external view returns (address);

    /// @notice The resolver of `node`, or zero.
    function resolver(bytes32 node) external view returns (address);

    /// @notice For how many seconds the records of `node` may be cached.
    function ttl(bytes32 node) external view returns (uint64);

    /// @notice Whether this registry stores an owner for `node`.
    function recordExists(bytes32 node) external view returns (bool);

    /// @notice Whether `operator` may write every node of `owner`.
    function isApprovedForAll(address owner, address operator) external view returns (bool);
}
