// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {ECDSA} from "solady/src/utils/ECDSA.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {ENS} from "../registry/ENS.sol";
import {Clock} from "../utils/Clock.sol";
import {DNSName} from "../utils/DNSName.sol";
import {OffchainLookup} from "../utils/OffchainLookup.sol";
import {IExtendedResolver} from "./profiles/IExtendedResolver.sol";

/// @title Resolves the names beneath a linked name through a gateway that signs its answers
/// @notice A name's owner calls `link`, and then makes this the name's resolver. The name's own records
/// stay in the resolver that it had, and are read through this one. It has no owner.
/// @dev A link's signers are trusted with every record of every name beneath it, and with nothing else.
contract LinkResolver is IExtendedResolver, ERC165 {
    /// @param resolver Holds the linked name's own records. Zero for none.
    /// @param urls Gateways, in the order in which clients try them.
    /// @param signers The accounts whose answers are accepted.
    struct Link {
        address resolver;
        string[] urls;
        address[] signers;
    }

    /// @notice The registry that says who owns a name.
    ENS public immutable ens;

    mapping(bytes32 node => Link) private _links;

    /// @notice The link of `node` was made or changed or, with no URLs, removed.
    event LinkChanged(bytes32 indexed node, string[] urls, address[] signers);

    /// @notice `caller` is neither the owner of `node` nor an operator of that owner.
    error NotNodeOwner(bytes32 node, address caller);

    /// @notice A link needs a URL and a signer.
    error IncompleteLink();

    /// @notice Neither `name` nor a name above it is linked through this resolver.
    error NotLinked(bytes name);

    /// @notice The answer was good until `expires`.
    error AnswerExpired(uint64 expires);

    /// @notice The answer is not signed, for this request and this resolver, by a signer of the link.
    error UnknownSigner(address signer);

    modifier onlyOwnerOf(bytes32 node) {
        if (!_actsFor(ens.owner(node), node)) revert NotNodeOwner(node, msg.sender);
        _;
    }

    constructor(ENS registry) {
        ens = registry;
    }

    /// @notice Answers a call such as `addr(node)` for a linked name itself, for callers without ENSIP-10.
    // solhint-disable-next-line payable-fallback
    fallback(bytes calldata call) external returns (bytes memory) {
        return _ask(call.length < 36 ? address(0) : _links[bytes32(call[4:36])].resolver, call);
    }

    /// @notice Sets the gateways and signers of `node`, in place of any earlier ones.
    /// @param urls Templates as in EIP-3668: a GET where one has `{data}`, and otherwise a POST.
    function link(bytes32 node, string[] memory urls, address[] calldata signers) external onlyOwnerOf(node) {
        if (urls.length == 0 || signers.length == 0) revert IncompleteLink();

        Link storage stored = _links[node];
        address current = ens.resolver(node);
        if (current != address(this)) stored.resolver = current;
        stored.urls = urls;
        stored.signers = signers;
        emit LinkChanged(node, urls, signers);
    }

    /// @notice Forgets the link of `node`. Give the name its own resolver back first.
    function unlink(bytes32 node) external onlyOwnerOf(node) {
        delete _links[node];
        emit LinkChanged(node, new string[](0), new address[](0));
    }

    /// @notice The link of `node`. It is in force only while this is the resolver of `node`.
    function linkOf(bytes32 node) external view returns (Link memory) {
        return _links[node];
    }

    /// @notice The resolver that holds the own records of the linked name `node`.
    function ownResolver(bytes32 node) external view returns (address) {
        return _links[node].resolver;
    }

    /// @inheritdoc IExtendedResolver
    function resolve(bytes calldata name, bytes calldata data) external view returns (bytes memory) {
        (Link storage found, bool isOwn) = _findLink(name);
        if (isOwn) return _ask(found.resolver, data);

        // Through the UniversalResolver, a client would fill in that contract as the sender.
        string[] memory urls = found.urls;
        string memory self = LibString.toHexString(address(this));
        for (uint256 i; i < urls.length; ++i) urls[i] = LibString.replace(urls[i], "{sender}", self);

        bytes memory request = abi.encodeCall(IExtendedResolver.resolve, (name, data));
        revert OffchainLookup(address(this), urls, request, this.resolveWithProof.selector, request);
    }

    /// @notice Checks a gateway's `response` to `request`, and returns the result in it.
    /// @param response `abi.encode(bytes result, uint64 expires, bytes signature)`, as ENS's gateways give it.
    function resolveWithProof(bytes calldata response, bytes calldata request) external view returns (bytes memory) {
        (bytes memory result, uint64 expires, bytes memory signature) = abi.decode(response, (bytes, uint64, bytes));
        if (expires < Clock.inSeconds()) revert AnswerExpired(expires);

        bytes32 digest = keccak256(
            abi.encodePacked(hex"1900", address(this), expires, keccak256(request), keccak256(result))
        );
        address signer = ECDSA.recover(digest, signature);

        // The link is found from the request, so that one link's signer cannot answer for another's names.
        (Link storage found, bool isOwn) = _findLink(abi.decode(request[4:], (bytes)));
        if (!isOwn) for (uint256 i; i < found.signers.length; ++i) if (found.signers[i] == signer) return result;
        revert UnknownSigner(signer);
    }

    /// @notice It has no optional feature. Having this function lets the UniversalResolver skip its batch (ENSIP-22).
    function supportsFeature(bytes4) external pure returns (bool) {
        return false;
    }

    /// @notice Whether this contract has the interface `id` (EIP-165).
    function supportsInterface(bytes4 id) public view override returns (bool) {
        return
            id == type(IExtendedResolver).interfaceId ||
            id == this.supportsFeature.selector ||
            super.supportsInterface(id);
    }

    /// @dev The link of the nearest name, from `name` upwards, whose resolver this is, and whether that is `name`.
    function _findLink(bytes memory name) private view returns (Link storage found, bool isOwn) {
        DNSName.Ancestor[] memory lineage = DNSName.lineage(name);
        uint256 i;
        while (i + 1 < lineage.length && ens.resolver(lineage[i].node) != address(this)) ++i;

        found = _links[lineage[i].node];
        if (found.urls.length == 0) revert NotLinked(name);
        isOwn = i == 0;
    }

    function _ask(address resolver, bytes calldata call) private view returns (bytes memory) {
        (bool success, bytes memory answer) = resolver.staticcall(call);
        if (!success || answer.length == 0) LowLevelCall.bubbleRevert(answer);
        return answer;
    }

    /// @dev A name wrapper holds names for others, and says who may change each.
    function _actsFor(address owner, bytes32 node) private view returns (bool) {
        if (owner == msg.sender || ens.isApprovedForAll(owner, msg.sender)) return true;
        (bool success, bytes memory answer) = owner.staticcall(
            abi.encodeWithSignature("canModifyName(bytes32,address)", node, msg.sender)
        );
        return success && answer.length == 32 && uint256(bytes32(answer)) == 1;
    }
}
