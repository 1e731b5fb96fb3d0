// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {SignatureCheckerLib} from "solady/src/utils/SignatureCheckerLib.sol";
import {IUniversalResolver} from "../resolvers/IUniversalResolver.sol";
import {IAddressResolver} from "../resolvers/profiles/IAddressResolver.sol";
import {IAddrResolver} from "../resolvers/profiles/IAddrResolver.sol";
import {IExtendedResolver} from "../resolvers/profiles/IExtendedResolver.sol";
import {INameResolver} from "../resolvers/profiles/INameResolver.sol";
import {AccountSignature} from "../utils/AccountSignature.sol";
import {Clock} from "../utils/Clock.sol";
import {CoinTypes} from "../utils/CoinTypes.sol";
import {ReverseName} from "../utils/ReverseName.sol";
import {IDefaultReverseRegistrar, IStandaloneReverseRegistrar} from "./IDefaultReverseRegistrar.sol";

/// @title Holds default primary names, and answers for them as the resolver of `reverse`
contract DefaultReverseRegistrar is
    IDefaultReverseRegistrar,
    IStandaloneReverseRegistrar,
    IExtendedResolver,
    ERC165,
    Ownable
{
    /// @inheritdoc IStandaloneReverseRegistrar
    mapping(address addr => string) public nameForAddr;

    /// @notice Whether `account` may set every account's name.
    mapping(address account => bool) public controllers;

    /// @notice `controller` gained or lost the right to set every account's name.
    event ControllerChanged(address indexed controller, bool enabled);

    /// @notice `caller` is not a controller.
    error NotReverseController(address caller);

    /// @notice The account did not sign this name and expiry.
    error InvalidSignature();

    /// @notice The signature's expiry has passed.
    error SignatureExpired();

    /// @notice The signature's expiry is more than an hour ahead.
    error SignatureExpiryTooHigh();

    constructor(address initialOwner) Ownable(initialOwner) {}

    /// @inheritdoc IDefaultReverseRegistrar
    function setName(string calldata name) external {
        _setName(msg.sender, name);
    }

    /// @inheritdoc IDefaultReverseRegistrar
    function setNameForAddr(address addr, string calldata name) external {
        if (!controllers[msg.sender]) revert NotReverseController(msg.sender);

        _setName(addr, name);
    }

    /// @inheritdoc IDefaultReverseRegistrar
    function setNameForAddrWithSignature(
        address addr,
        uint256 signatureExpiry,
        string calldata name,
        bytes calldata signature
    ) external {
        if (signatureExpiry < Clock.inSeconds()) revert SignatureExpired();
        if (signatureExpiry > Clock.inSeconds() + 1 hours) revert SignatureExpiryTooHigh();
        bytes32 message = keccak256(abi.encodePacked(address(this), msg.sig, addr, signatureExpiry, name));
        if (!AccountSignature.isValid(addr, SignatureCheckerLib.toEthSignedMessageHash(message), signature))
            revert InvalidSignature();

        _setName(addr, name);
    }

    /// @notice Lets `controller` set every account's name, or takes that right away. For the owner only.
    function setController(address controller, bool enabled) external onlyOwner {
        controllers[controller] = enabled;
        emit ControllerChanged(controller, enabled);
    }

    /// @notice Answers `name` for the reverse name of an account on any EVM chain. The address of
    /// `default.reverse` is this contract's, which is how clients find it.
    function resolve(bytes calldata name, bytes calldata data) external view returns (bytes memory) {
        bytes4 selector = bytes4(data);
        if (selector == INameResolver.name.selector) {
            (bool isAccount, address account) = ReverseName.tryEvmAccount(name);
            return isAccount ? abi.encode(nameForAddr[account]) : abi.encode("");
        }

        bool isOurs = ReverseName.isDefaultNamespace(name);
        if (selector == IAddrResolver.addr.selector) return abi.encode(isOurs ? address(this) : address(0));
        if (selector != IAddressResolver.addr.selector) revert IUniversalResolver.UnsupportedResolverProfile(selector);

        (, uint256 coinType) = abi.decode(data[4:], (bytes32, uint256));
        bool isHere = coinType == CoinTypes.ETH || coinType == CoinTypes.DEFAULT;
        return abi.encode(isOurs && isHere ? abi.encodePacked(address(this)) : bytes(""));
    }

    /// @notice Whether this contract has the interface `id` (EIP-165).
    function supportsInterface(bytes4 id) public view override returns (bool) {
        return
            id == type(IExtendedResolver).interfaceId ||
            id == type(IDefaultReverseRegistrar).interfaceId ||
            id == type(IStandaloneReverseRegistrar).interfaceId ||
            super.supportsInterface(id);
    }

    function _setName(address addr, string calldata name) private {
        nameForAddr[addr] = name;
        emit NameForAddrChanged(addr, name);
    }
}
