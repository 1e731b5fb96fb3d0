// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC721Metadata} from "@openzeppelin/contracts/token/ERC721/extensions/IERC721Metadata.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IERC165} from "@openzeppelin/contracts/utils/introspection/IERC165.sol";
import {Leftovers} from "../../registrars/Leftovers.sol";
import {ENS} from "../../registry/ENS.sol";
import {Clock} from "../../utils/Clock.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {GRACE} from "../Eth.sol";
import {IRegistrarMetadata} from "../metadata/IMetadataService.sol";
import {ExpiringERC721} from "./ExpiringERC721.sol";

// The registry returns a node that is known. Neither it nor the PublicResolver calls back.
// slither-disable-start unused-return,reentrancy-events

/// @title The owner of `eth`: each name beneath it is an ERC-721 token, whose id is its labelhash
/// @notice Controllers register free names and renew any. Neither they nor the admin, who appoints
/// them, can take a name or shorten its life.
contract BaseRegistrarImplementation is ExpiringERC721, Ownable {
    /// @notice How long after its expiry a name can still be renewed, in seconds.
    uint256 public constant GRACE_PERIOD = GRACE;

    /// @notice The registry.
    ENS public immutable ens;

    /// @notice The node whose children are registered here.
    bytes32 public immutable baseNode;

    /// @notice Whether `account` may register and renew.
    mapping(address account => bool) public controllers;

    /// @notice The label whose hash is `id`, or empty if nobody has revealed it.
    mapping(uint256 id => string) public labels;

    /// @notice What describes the tokens to wallets, or zero.
    IRegistrarMetadata public metadataService;

    /// @notice `controller` may now register and renew.
    event ControllerAdded(address indexed controller);

    /// @notice `controller` may no longer register or renew.
    event ControllerRemoved(address indexed controller);

    /// @notice Never emitted. It is part of ENS's interface, which indexers are configured with.
    event NameMigrated(uint256 indexed id, address indexed owner, uint256 expires);

    /// @notice A free name was registered.
    event NameRegistered(uint256 indexed id, address indexed owner, uint256 expires);

    /// @notice A name's expiry was put off.
    event NameRenewed(uint256 indexed id, uint256 expires);

    /// @notice `caller` is not a controller.
    error NotController(address caller);

    /// @notice The registry has given `baseNode` to another.
    error RegistrarNotLive(bytes32 baseNode);

    /// @notice The name is registered, or in its grace period.
    error NameStillRegistered(uint256 id, uint256 expires);

    /// @notice The name is free, so it must be registered, not renewed.
    error NameNotRegistered(uint256 id);

    /// @notice The name would outlast what 64 bits can count.
    error DurationTooLong(uint256 duration);

    modifier onlyController() {
        if (!controllers[msg.sender]) revert NotController(msg.sender);
        if (ens.owner(baseNode) != address(this)) revert RegistrarNotLive(baseNode);
        _;
    }

    constructor(ENS registry, bytes32 node) Ownable(msg.sender) {
        ens = registry;
        baseNode = node;
    }

    /// @notice Lets `controller` register and renew. For the admin only.
    function addController(address controller) external onlyOwner {
        controllers[controller] = true;
        emit ControllerAdded(controller);
    }

    /// @notice Takes that right away. For the admin only.
    function removeController(address controller) external onlyOwner {
        controllers[controller] = false;
        emit ControllerRemoved(controller);
    }

    /// @notice Sets the resolver of `baseNode` itself. For the admin only.
    function setResolver(address resolver) external onlyOwner {
        ens.setResolver(baseNode, resolver);
    }

    /// @notice Sets what describes the tokens, or zero for nothing. For the admin only.
    function setMetadataService(IRegistrarMetadata service) external onlyOwner {
        metadataService = service;
    }

    /// @notice Gives a free name to `to`, here and in the registry. It starts without a resolver or a
    /// TTL, and without the last owner's records in the PublicResolver.
    /// @return expires The name's expiry.
    function register(uint256 id, address to, uint256 duration) external onlyController returns (uint256 expires) {
        bytes32 node = Namehash.child(baseNode, bytes32(id));
        bool wasUsed = _leases[id].expiry != 0 || ens.resolver(node) != address(0);
        expires = _lease(id, to, duration);

        if (wasUsed) {
            ens.setSubnodeOwner(baseNode, bytes32(id), address(this));
            Leftovers.clear(Leftovers.publicResolver(ens), node);
        }
        ens.setSubnodeRecord(baseNode, bytes32(id), to, address(0), 0);
        emit NameRegistered(id, to, expires);
    }

    /// @notice As `register`, but it leaves the registry and the records as they are.
    function registerOnly(uint256 id, address to, uint256 duration) external onlyController returns (uint256 expires) {
        expires = _lease(id, to, duration);
        emit NameRegistered(id, to, expires);
    }

    /// @notice Adds `duration` to the expiry of a name that is registered, or in its grace period.
    /// @dev The wrapper does not learn of it. A controller renews a wrapped name through the wrapper.
    function renew(uint256 id, uint256 duration) external onlyController returns (uint256 expires) {
        if (available(id)) revert NameNotRegistered(id);

        expires = _leases[id].expiry = _later(_leases[id].expiry, duration);
        emit NameRenewed(id, expires);
    }

    /// @notice Makes `to` the name's owner in the registry. For anyone who may transfer its token.
    function reclaim(uint256 id, address to) external {
        _checkCaller(id);
        ens.setSubnodeOwner(baseNode, bytes32(id), to);
    }

    /// @notice Stores `label` under its hash, so that its token can show it. Anyone may.
    function revealLabel(string calldata label) external {
        labels[uint256(keccak256(bytes(label)))] = label;
    }

    /// @notice When the name expires or expired, or zero if it has never been registered.
    function nameExpires(uint256 id) external view returns (uint256) {
        return _leases[id].expiry;
    }

    /// @notice A token's metadata, or empty without a service.
    function tokenURI(uint256 id) external view returns (string memory) {
        if (_leases[id].holder == address(0)) revert ERC721NonexistentToken(id);
        return address(metadataService) == address(0) ? "" : metadataService.tokenURI(id);
    }

    /// @notice The collection's name.
    function name() external pure returns (string memory) {
        return "Namestead";
    }

    /// @notice The collection's symbol.
    function symbol() external pure returns (string memory) {
        return "NAME";
    }

    /// @inheritdoc IERC165
    function supportsInterface(bytes4 id) external pure returns (bool) {
        return
            id == type(IERC165).interfaceId ||
            id == type(IERC721).interfaceId ||
            id == type(IERC721Metadata).interfaceId ||
            id == this.reclaim.selector;
    }

    /// @notice Whether the name has never been registered, or its grace period is over.
    function available(uint256 id) public view returns (bool) {
        uint64 expiry = _leases[id].expiry;
        return expiry == 0 || expiry + GRACE < Clock.inSeconds();
    }

    function _lease(uint256 id, address to, uint256 duration) private returns (uint64 expiry) {
        if (!available(id)) revert NameStillRegistered(id, _leases[id].expiry);

        expiry = _later(Clock.inSeconds(), duration);
        _mint(to, id, expiry);
    }

    /// @dev Leaves room for the grace period, which the wrapper adds.
    function _later(uint64 time, uint256 duration) private pure returns (uint64) {
        if (duration > type(uint64).max - GRACE - time) revert DurationTooLong(duration);
        return time + uint64(duration);
    }
}
// slither-disable-end unused-return,reentrancy-events
