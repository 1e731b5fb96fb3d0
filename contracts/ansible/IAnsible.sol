// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title ANSIBLE's store: small values that each account keeps under its own address
/// @notice A key is the keccak256 of its name. A value has at most 4,096 bytes, and an empty value
/// is the same as none. Every participant of the chain can read every value, past ones too.
/// @dev An account writes its own keys. Mints are trusted services that write for any account that
/// does not forbid it, and they alone write the globals under `address(0)`.
interface IAnsible {
    /// @notice `key` of `account` now holds `value`. Empty means deleted.
    event ValueSet(address indexed account, bytes32 key, bytes value);

    /// @notice `key` is the hash of `name`. Comes before the `ValueSet` of a write by name.
    event KeyNamed(bytes32 indexed key, string name);

    /// @notice `mint` made the `ValueSet` just before this, on behalf of `account`.
    event MintWrote(address indexed account, bytes32 key, address indexed mint);

    /// @notice `account` chose what mints without an override may do to its keys.
    event DefaultMintAccessSet(address indexed account, bool canWrite, bool canDelete);

    /// @notice `account` chose what `mint` may do to its keys.
    event MintAccessSet(address indexed account, address indexed mint, bool canWrite, bool canDelete);

    /// @notice The default of `account` applies to `mint` again.
    event MintAccessCleared(address indexed account, address indexed mint);

    /// @notice A value of `size` bytes is over the limit.
    error ValueTooLarge(uint256 size);

    /// @notice A batch has `keys` keys but `values` values.
    error LengthMismatch(uint256 keys, uint256 values);

    /// @notice `account` does not let `mint` write its keys.
    error WriteForbidden(address account, address mint);

    /// @notice `account` does not let `mint` delete its keys.
    error DeleteForbidden(address account, address mint);

    /// @notice Stores `value` under `key` of `account`. An empty value deletes.
    function set(address account, bytes32 key, bytes calldata value) external;

    /// @notice As `set`, by the key's name, which it emits.
    function setNamed(address account, string calldata name, bytes calldata value) external;

    /// @notice As `setNamed`, for text.
    function setString(address account, string calldata name, string calldata value) external;

    /// @notice As `set` for each pair in turn, all or none.
    function setMany(address account, bytes32[] calldata keys, bytes[] calldata values) external;

    /// @notice As `setNamed` for each pair in turn, all or none.
    function setManyNamed(address account, string[] calldata names, bytes[] calldata values) external;

    /// @notice Deletes `key` of `account`. Its past values stay in the logs.
    function remove(address account, bytes32 key) external;

    /// @notice Chooses what mints may do to the caller's keys. Both start as allowed.
    function setDefaultMintAccess(bool canWrite, bool canDelete) external;

    /// @notice Chooses what `mint` may do to the caller's keys, whatever the default says.
    function setMintAccess(address mint, bool canWrite, bool canDelete) external;

    /// @notice Lets the caller's default apply to `mint` again.
    function clearMintAccess(address mint) external;

    /// @notice The value under `key` of `account`, or empty.
    function get(address account, bytes32 key) external view returns (bytes memory);

    /// @notice As `get`, by the key's name and as text.
    function getString(address account, string calldata name) external view returns (string memory);

    /// @notice As `get` for each key.
    function getMany(address account, bytes32[] calldata keys) external view returns (bytes[] memory);

    /// @notice What `account` lets mints without an override do.
    function defaultMintAccess(address account) external view returns (bool canWrite, bool canDelete);

    /// @notice What `account` lets `mint` do, and whether that is an override of the default.
    function mintAccess(
        address account,
        address mint
    ) external view returns (bool canWrite, bool canDelete, bool isOverride);
}
