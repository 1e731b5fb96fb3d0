// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {IReverseRegistrar} from "../registrars/IReverseRegistrar.sol";
import {ENS} from "../registry/ENS.sol";
import {Namehash} from "../utils/Namehash.sol";
import {INameWrapper} from "./INameWrapper.sol";
import {IMulticallable, Multicallable} from "./Multicallable.sol";
import {ABIResolver, IABIResolver} from "./profiles/ABIResolver.sol";
import {IAddressResolver, IAddrResolver, IHasAddressResolver} from "./profiles/AddrResolver.sol";
import {ContentHashResolver, IContentHashResolver} from "./profiles/ContentHashResolver.sol";
import {DNSResolver, IDNSRecordResolver, IDNSZoneResolver} from "./profiles/DNSResolver.sol";
import {IInterfaceResolver, InterfaceResolver} from "./profiles/InterfaceResolver.sol";
import {IVersionableResolver} from "./profiles/IVersionableResolver.sol";
import {INameResolver, NameResolver} from "./profiles/NameResolver.sol";
import {IPubkeyResolver, PubkeyResolver} from "./profiles/PubkeyResolver.sol";
import {ITextResolver, TextResolver} from "./profiles/TextResolver.sol";

/// @title A resolver with every profile, for anyone's names
/// @notice A name's records are written by its owner, by the operators and delegates that the owner
/// approved here (the registry's operators do not count), and by the two trusted addresses.
/// @dev The trusted addresses can write every record of every name, and cannot be changed.
contract PublicResolver is
    ERC165,
    Multicallable,
    ABIResolver,
    ContentHashResolver,
    DNSResolver,
    InterfaceResolver,
    NameResolver,
    PubkeyResolver,
    TextResolver
{
    ENS private immutable _ens;
    INameWrapper private immutable _nameWrapper;
    address private immutable _trustedController;
    address private immutable _trustedReverseRegistrar;

    mapping(address owner => mapping(address operator => bool)) private _operators;
    mapping(address owner => mapping(bytes32 node => mapping(address delegate => bool))) private _delegates;

    /// @notice `operator` gained or lost the right to write the records of every name of `owner`.
    event ApprovalForAll(address indexed owner, address indexed operator, bool approved);

    /// @notice `delegate` gained or lost the right to write the records of `node` while `owner` holds it.
    event Approved(address owner, bytes32 indexed node, address indexed delegate, bool indexed approved);

    /// @notice `account` tried to approve itself.
    error SelfApproval(address account);

    /// @dev Any address but the registry's may be zero, for none.
    constructor(ENS ens, INameWrapper nameWrapper, address trustedController, address trustedReverseRegistrar) {
        _ens = ens;
        _nameWrapper = nameWrapper;
        // Zero means that there is none.
        // slither-disable-next-line missing-zero-check
        _trustedController = trustedController;
        // slither-disable-next-line missing-zero-check
        _trustedReverseRegistrar = trustedReverseRegistrar;

        // Naming itself as the record's resolver takes its key in the registry's table, before a stranger can.
        // The claim may fail: `addr.reverse` can be held by a contract that is no registrar.
        address holder = ens.owner(Namehash.ADDR_REVERSE);
        if (holder.code.length != 0) {
            bytes memory claim = abi.encodeCall(IReverseRegistrar.claimWithResolver, (msg.sender, address(this)));
            // slither-disable-next-line unused-return
            LowLevelCall.callNoReturn(holder, claim);
        }
    }

    /// @notice Lets `operator` write the records of every name of the caller, or takes that right away.
    function setApprovalForAll(address operator, bool approved) external {
        if (operator == msg.sender) revert SelfApproval(operator);

        _operators[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    /// @notice Lets `delegate` write the records of `node` while the caller owns it, or takes that right away.
    function approve(bytes32 node, address delegate, bool approved) external {
        if (delegate == msg.sender) revert SelfApproval(delegate);

        _delegates[msg.sender][node][delegate] = approved;
        emit Approved(msg.sender, node, delegate, approved);
    }

    /// @notice Whether `operator` may write the records of every name of `account`.
    function isApprovedForAll(address account, address operator) external view returns (bool) {
        return _operators[account][operator];
    }

    /// @notice Whether `owner` has made `delegate` a writer of the records of `node`.
    function isApprovedFor(address owner, bytes32 node, address delegate) external view returns (bool) {
        return _delegates[owner][node][delegate];
    }

    /// @notice Whether this resolver has the profile `id` (EIP-165).
    function supportsInterface(bytes4 id) public view override returns (bool) {
        return
            id == type(IAddrResolver).interfaceId ||
            id == type(IAddressResolver).interfaceId ||
            id == type(IHasAddressResolver).interfaceId ||
            id == type(ITextResolver).interfaceId ||
            id == type(INameResolver).interfaceId ||
            id == type(IContentHashResolver).interfaceId ||
            id == type(IPubkeyResolver).interfaceId ||
            id == type(IABIResolver).interfaceId ||
            id == type(IInterfaceResolver).interfaceId ||
            id == type(IDNSRecordResolver).interfaceId ||
            id == type(IDNSZoneResolver).interfaceId ||
            id == type(IVersionableResolver).interfaceId ||
            id == type(IMulticallable).interfaceId ||
            super.supportsInterface(id);
    }

    function _checkWriter(bytes32 node) internal view override {
        // An eth_call can come from zero, which must not pass for a missing owner or trusted address.
        if (msg.sender == address(0)) revert NotRecordWriter(node, msg.sender);
        if (msg.sender == _trustedReverseRegistrar || msg.sender == _trustedController) return;

        address owner = _ens.owner(node);
        if (owner == address(_nameWrapper) && owner != address(0)) owner = _nameWrapper.ownerOf(uint256(node));
        if (owner == msg.sender) return;
        if (!_operators[owner][msg.sender] && !_delegates[owner][node][msg.sender])
            revert NotRecordWriter(node, msg.sender);
    }
}
