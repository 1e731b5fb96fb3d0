// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Namehash} from "../../utils/Namehash.sol";
import {ETH_NODE, GRACE} from "../Eth.sol";
import {IMetadataService} from "../metadata/IMetadataService.sol";
import {Recoverable} from "../Recoverable.sol";
import {INameWrapperUpgrade} from "./INameWrapperUpgrade.sol";
import {IS_DOT_ETH, Token} from "./Token.sol";
import {WireName} from "./WireName.sol";
import {Wrapping} from "./Wrapping.sol";

// See rule 3 of WrapperState.
// slither-disable-start reentrancy-benign,reentrancy-events

/// @title The wrapper's admin, and those whom it appoints
/// @notice Controllers register free `.eth` names and renew any. The upgrade contract gets each name
/// whose holder sends it there, whatever its fuses, and with it the power over the names beneath.
abstract contract WrapperAdmin is Wrapping, Recoverable {
    /// @notice Whether `account` may register and renew.
    mapping(address account => bool) public controllers;

    /// @notice What describes the tokens to wallets, or zero.
    IMetadataService public metadataService;

    /// @notice The wrapper to which holders may move their names, or zero.
    INameWrapperUpgrade public upgradeContract;

    /// @notice `controller` gained or lost the right to register and renew.
    event ControllerChanged(address indexed controller, bool active);

    /// @notice There is no upgrade contract.
    error CannotUpgrade();

    /// @notice `caller` is not a controller.
    error NotController(address caller);

    modifier onlyController() {
        if (!controllers[msg.sender]) revert NotController(msg.sender);
        _;
    }

    /// @notice Lets `controller` register and renew, or takes that right away. For the admin only.
    function setController(address controller, bool active) external onlyOwner {
        controllers[controller] = active;
        emit ControllerChanged(controller, active);
    }

    /// @notice Sets what describes the tokens, or zero for nothing. For the admin only.
    function setMetadataService(IMetadataService service) external onlyOwner {
        metadataService = service;
    }

    /// @notice Sets the wrapper to which holders may move, or zero for none. For the admin only.
    function setUpgradeContract(INameWrapperUpgrade successor) external onlyOwner {
        upgradeContract = successor;
    }

    /// @notice Registers a free `.eth` name and wraps it. For controllers only.
    /// @return registrarExpiry Its expiry in the registrar.
    function registerAndWrapETH2LD(
        string memory label,
        address wrappedOwner,
        uint256 duration,
        address resolver,
        uint16 ownerControlledFuses
    ) external onlyController returns (uint256 registrarExpiry) {
        registrarExpiry = registrar.register(uint256(keccak256(bytes(label))), address(this), duration);
        _wrapEth(label, wrappedOwner, ownerControlledFuses, resolver);
    }

    /// @notice Renews a `.eth` name in the registrar, and here if it is wrapped. For controllers only.
    /// @return expires Its expiry in the registrar.
    function renew(uint256 tokenId, uint256 duration) external onlyController returns (uint256 expires) {
        expires = registrar.renew(tokenId, duration);

        // A lapsed token never comes back: its name may have been registered anew since.
        bytes32 node = Namehash.child(ETH_NODE, bytes32(tokenId));
        Token token = _read(node);
        if (token.holder() == address(0)) return expires;

        token = token.extendedTo(uint64(expires) + GRACE);
        _tokens[uint256(node)] = token;
        emit ExpiryExtended(node, token.expiry());
    }

    /// @notice Moves `name`, which is in DNS wire format, to the upgrade contract. For its holder and their operators.
    function upgrade(bytes calldata name, bytes memory extraData) external {
        if (address(upgradeContract) == address(0)) revert CannotUpgrade();

        (Token token, address approved) = _release(name);
        upgradeContract.wrapFromUpgrade(name, token.holder(), token.fuses(), token.expiry(), approved, extraData);
    }

    /// @dev The upgrade contract gets this one name, never the rights of an operator.
    function _release(bytes calldata name) private returns (Token token, address approved) {
        (bytes32 parentNode, bytes32 labelhash) = WireName.split(name);
        bytes32 node = Namehash.child(parentNode, labelhash);
        (token, approved) = (_readToChange(node), _approvals[node]);

        _burn(node, token);
        if (token.has(IS_DOT_ETH)) registrar.approve(address(upgradeContract), uint256(labelhash));
        ens.setOwner(node, address(upgradeContract));
        emit NameUnwrapped(node, address(upgradeContract));
    }
}
// slither-disable-end reentrancy-benign,reentrancy-events
