// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Faucet} from "./Faucet.sol";
import {IAnsible} from "./IAnsible.sol";
import {StoredValue} from "./StoredValue.sol";
import {Treasury} from "./Treasury.sol";

/// @title ANSIBLE: a key-value store that its users control, governed by mints
/// @notice The deployer is the owner. An account's choices bind every mint, the owner too.
contract Ansible is IAnsible, Treasury, Faucet {
    using StoredValue for StoredValue.Value;

    /// @dev Stored as what is forbidden, so that untouched storage allows everything.
    struct Access {
        bool isOverride;
        bool noWrite;
        bool noDelete;
    }

    /// @notice The most bytes that a value may have.
    uint256 public constant MAX_VALUE_SIZE = 4096;

    mapping(address account => mapping(bytes32 key => StoredValue.Value)) private _values;
    mapping(address account => Access) private _defaults;
    mapping(address account => mapping(address mint => Access)) private _overrides;

    /// @inheritdoc IAnsible
    function set(address account, bytes32 key, bytes calldata value) external {
        uint256 gasAtStart = gasleft();
        _refund(gasAtStart, _write(account, key, value));
    }

    /// @inheritdoc IAnsible
    function setString(address account, string calldata name, string calldata value) external {
        setNamed(account, name, bytes(value));
    }

    /// @inheritdoc IAnsible
    function setMany(address account, bytes32[] calldata keys, bytes[] calldata values) external {
        uint256 gasAtStart = gasleft();
        if (keys.length != values.length) revert LengthMismatch(keys.length, values.length);
        if (keys.length == 0) return;

        uint256 maxRebate;
        for (uint256 i; i < keys.length; ++i) maxRebate += _write(account, keys[i], values[i]);
        _refund(gasAtStart, maxRebate);
    }

    /// @inheritdoc IAnsible
    function setManyNamed(address account, string[] calldata names, bytes[] calldata values) external {
        uint256 gasAtStart = gasleft();
        if (names.length != values.length) revert LengthMismatch(names.length, values.length);
        if (names.length == 0) return;

        uint256 maxRebate;
        for (uint256 i; i < names.length; ++i) maxRebate += _write(account, _announce(names[i]), values[i]);
        _refund(gasAtStart, maxRebate);
    }

    /// @inheritdoc IAnsible
    function remove(address account, bytes32 key) external {
        uint256 gasAtStart = gasleft();
        _refund(gasAtStart, _write(account, key, msg.data[:0]));
    }

    /// @inheritdoc IAnsible
    function setDefaultMintAccess(bool canWrite, bool canDelete) external {
        _defaults[msg.sender] = Access(false, !canWrite, !canDelete);
        emit DefaultMintAccessSet(msg.sender, canWrite, canDelete);
    }

    /// @inheritdoc IAnsible
    function setMintAccess(address mint, bool canWrite, bool canDelete) external {
        _overrides[msg.sender][mint] = Access(true, !canWrite, !canDelete);
        emit MintAccessSet(msg.sender, mint, canWrite, canDelete);
    }

    /// @inheritdoc IAnsible
    function clearMintAccess(address mint) external {
        delete _overrides[msg.sender][mint];
        emit MintAccessCleared(msg.sender, mint);
    }

    /// @inheritdoc IAnsible
    function get(address account, bytes32 key) external view returns (bytes memory) {
        return _values[account][key].read();
    }

    /// @inheritdoc IAnsible
    function getString(address account, string calldata name) external view returns (string memory) {
        return string(_values[account][keccak256(bytes(name))].read());
    }

    /// @inheritdoc IAnsible
    function getMany(address account, bytes32[] calldata keys) external view returns (bytes[] memory values) {
        values = new bytes[](keys.length);
        for (uint256 i; i < keys.length; ++i) values[i] = _values[account][keys[i]].read();
    }

    /// @inheritdoc IAnsible
    function defaultMintAccess(address account) external view returns (bool canWrite, bool canDelete) {
        Access storage access = _defaults[account];
        return (!access.noWrite, !access.noDelete);
    }

    /// @inheritdoc IAnsible
    function setNamed(address account, string calldata name, bytes calldata value) public {
        uint256 gasAtStart = gasleft();
        _refund(gasAtStart, _write(account, _announce(name), value));
    }

    /// @inheritdoc IAnsible
    function mintAccess(
        address account,
        address mint
    ) public view returns (bool canWrite, bool canDelete, bool isOverride) {
        Access storage access = _overrides[account][mint];
        if (!access.isOverride) access = _defaults[account];
        return (!access.noWrite, !access.noDelete, access.isOverride);
    }

    /// @dev Every write and every deletion passes through here.
    function _write(address account, bytes32 key, bytes calldata value) private returns (uint256 maxRebate) {
        if (value.length > MAX_VALUE_SIZE) revert ValueTooLarge(value.length);
        bool onBehalf = account != msg.sender || account == address(0);
        if (onBehalf) _checkMintAccess(account, value.length == 0);

        maxRebate = _values[account][key].write(value);

        emit ValueSet(account, key, value);
        if (onBehalf) emit MintWrote(account, key, msg.sender);
    }

    function _announce(string calldata name) private returns (bytes32 key) {
        key = keccak256(bytes(name));
        emit KeyNamed(key, name);
    }

    function _checkMintAccess(address account, bool deletes) private view onlyMint {
        (bool canWrite, bool canDelete, ) = mintAccess(account, msg.sender);
        if (deletes && !canDelete) revert DeleteForbidden(account, msg.sender);
        if (!deletes && !canWrite) revert WriteForbidden(account, msg.sender);
    }
}
