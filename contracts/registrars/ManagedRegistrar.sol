// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";
import {FIFSRegistrar} from "./FIFSRegistrar.sol";
import {Leftovers} from "./Leftovers.sol";

/// @title The names under one node, for chosen accounts only
/// @notice A member registers free names that are not reserved. An issuer registers reserved names
/// too, and takes names back. The admin can do all of it, appoints both, and reserves names.
/// @dev The admin and every issuer are trusted with each name beneath the node, at any depth.
contract ManagedRegistrar is FIFSRegistrar {
    enum Role {
        None,
        Member,
        Issuer
    }

    /// @notice Who appoints issuers and members, and reserves names.
    address public admin;

    /// @notice Whether only issuers may register the label. A name stays reserved while it has an owner.
    mapping(bytes32 labelhash => bool) public reserved;

    mapping(address account => Role) private _roles;

    /// @dev The `_bitOf` every label that was ever reserved. A batch reads it once, and looks up only
    /// the labels whose bit is set.
    uint256 private _reservedBits;

    /// @notice `admin` is now the admin.
    event AdminChanged(address indexed admin);

    /// @notice `account` now has `role`.
    event RoleChanged(address indexed account, Role role);

    /// @notice `label` was reserved or released.
    event ReservationChanged(bytes32 indexed labelhash, string label, bool reserved);

    /// @notice The issuer `by` took `node` from `from` and gave it to `to`. The registry's events follow.
    event TakenBack(bytes32 indexed node, address indexed by, address from, address to);

    /// @notice `caller` may not register names here, and should ask `admin`.
    error NotMember(address caller, address admin);

    /// @notice `node` is reserved. `admin` or an issuer can register it.
    error NameReserved(bytes32 node, address admin);

    /// @notice `caller` may not take names back, and should ask `admin`.
    error NotIssuer(address caller, address admin);

    /// @notice Only `admin` may do this, and `caller` is not the admin.
    error NotRegistrarAdmin(address caller, address admin);

    /// @notice The admin cannot be zero.
    error ZeroAdmin();

    modifier onlyAdmin() {
        if (msg.sender != admin) revert NotRegistrarAdmin(msg.sender, admin);
        _;
    }

    modifier onlyIssuer() {
        if (roleOf(msg.sender) != Role.Issuer) revert NotIssuer(msg.sender, admin);
        _;
    }

    constructor(ENS registry, bytes32 node, address firstAdmin) FIFSRegistrar(registry, node) {
        _setAdmin(firstAdmin);
    }

    /// @notice Makes `newAdmin` the admin. The last one is left without a role.
    /// @dev The root's owner, who could replace this registrar, may call it too, as when the admin's key is lost.
    function setAdmin(address newAdmin) external {
        if (msg.sender != admin && msg.sender != ens.owner(Namehash.ROOT)) revert NotRegistrarAdmin(msg.sender, admin);

        _setAdmin(newAdmin);
    }

    /// @notice Gives each account `role`, in place of the one it had. Their names stay theirs.
    function setRoles(address[] calldata accounts, Role role) external onlyAdmin {
        for (uint256 i; i < accounts.length; ++i) _setRole(accounts[i], role);
    }

    /// @notice Reserves or releases each label, normalised by the caller. A name that has an owner keeps it.
    function setReserved(string[] calldata labels, bool isReserved) external onlyAdmin {
        for (uint256 i; i < labels.length; ++i) {
            bytes32 labelhash = keccak256(bytes(labels[i]));
            if (reserved[labelhash] == isReserved) continue;

            reserved[labelhash] = isReserved;
            _reservedBits |= _bitOf(labelhash);
            emit ReservationChanged(labelhash, labels[i], isReserved);
        }
    }

    /// @notice Gives a name to `to`, whoever holds it. Its resolver, TTL, records and subnames stay.
    function takeBack(bytes32 labelhash, address to) external onlyIssuer {
        _takeBack(rootNode, labelhash, to);
    }

    /// @notice As `takeBack`, for a name at any depth. The names above it end as they were.
    /// @param path The name's labelhashes beneath this registrar's node, from the top down.
    /// @param to Who gets the name.
    function takeBackSubname(bytes32[] calldata path, address to) external onlyIssuer {
        _takeBackAlong(rootNode, path, to);
    }

    /// @inheritdoc FIFSRegistrar
    function registerMany(Registration[] calldata registrations, address resolver) public override {
        uint256 suspects;
        // For one name, the look-up itself is as cheap as reading the bits.
        if (_checkRole() == Role.Member) suspects = registrations.length == 1 ? type(uint256).max : _reservedBits;
        if (suspects == 0) return super.registerMany(registrations, resolver);

        address defaultResolver = Leftovers.publicResolver(ens);
        for (uint256 i; i < registrations.length; ++i) {
            Registration calldata registration = registrations[i];
            bytes32 labelhash = _announce(rootNode, registration.label);
            if (suspects & _bitOf(labelhash) != 0) _checkNotReserved(labelhash);
            // Only the next name's `NewLabel` comes after this call, and it stands whatever a resolver has done.
            // slither-disable-next-line reentrancy-events
            _register(labelhash, registration, resolver, defaultResolver);
        }
    }

    /// @notice What `account` may do. The admin counts as an issuer.
    function roleOf(address account) public view returns (Role) {
        Role role = _roles[account];
        return role == Role.None && account == admin ? Role.Issuer : role;
    }

    function _checkCaller(bytes32 labelhash) internal view override {
        if (_checkRole() == Role.Member) _checkNotReserved(labelhash);
    }

    function _takeBackAlong(bytes32 parent, bytes32[] calldata path, address to) private {
        if (path.length == 1) return _takeBack(parent, path[0], to);

        bytes32 node = Namehash.child(parent, path[0]);
        address holder = ens.owner(node);
        // This calls the registry alone, which calls nothing that can write.
        // slither-disable-next-line reentrancy-events
        _reassign(parent, path[0], address(this));
        _takeBackAlong(node, path[1:], to);
        ens.setOwner(node, holder);
    }

    function _takeBack(bytes32 parent, bytes32 labelhash, address to) private {
        bytes32 node = Namehash.child(parent, labelhash);
        emit TakenBack(node, msg.sender, ens.owner(node), to);

        _reassign(parent, labelhash, to);
    }

    function _setAdmin(address newAdmin) private {
        if (newAdmin == address(0)) revert ZeroAdmin();

        _setRole(newAdmin, Role.None);
        admin = newAdmin;
        emit AdminChanged(newAdmin);
    }

    /// @dev The admin is never given a role, so that a member is told by one read of storage.
    function _setRole(address account, Role role) private {
        if (account == admin || _roles[account] == role) return;

        _roles[account] = role;
        emit RoleChanged(account, role);
    }

    function _checkRole() private view returns (Role role) {
        role = roleOf(msg.sender);
        if (role == Role.None) revert NotMember(msg.sender, admin);
    }

    function _checkNotReserved(bytes32 labelhash) private view {
        if (reserved[labelhash]) revert NameReserved(Namehash.child(rootNode, labelhash), admin);
    }

    /// @dev One of 256 bits, chosen by the labelhash's first byte.
    function _bitOf(bytes32 labelhash) private pure returns (uint256) {
        return 1 << (uint256(labelhash) >> 248);
    }
}
