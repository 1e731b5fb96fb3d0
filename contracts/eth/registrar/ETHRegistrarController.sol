// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {IDefaultReverseRegistrar} from "../../registrars/IDefaultReverseRegistrar.sol";
import {IReverseRegistrar} from "../../registrars/IReverseRegistrar.sol";
import {Leftovers} from "../../registrars/Leftovers.sol";
import {ENS} from "../../registry/ENS.sol";
import {IMulticallable} from "../../resolvers/IMulticallable.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {ETH_NODE} from "../Eth.sol";
import {Recoverable} from "../Recoverable.sol";
import {IWrappedNames} from "../wrapper/IWrappedNames.sol";
import {BaseRegistrarImplementation} from "./BaseRegistrarImplementation.sol";
import {Commitments} from "./Commitments.sol";
import {IPriceOracle} from "./IPriceOracle.sol";

// A resolver may call back, but by then the commitment is spent and the name is taken. No answer is needed.
// slither-disable-start unused-return,reentrancy-events

/// @title Sells and renews the names under `eth`
/// @dev It is a controller of the registrar, the wrapper and both reverse registrars. It sets the
/// primary names of its caller alone. To write a name's records it holds the name for a moment, so no
/// resolver has to trust it. The resolver is the caller's choice, and is only asked about that name.
contract ETHRegistrarController is Commitments, Recoverable, ERC165 {
    /// @param label The name's first label, normalised by the caller.
    /// @param owner Who gets the token, and the name in the registry.
    /// @param duration In seconds.
    /// @param secret Random bytes, which hide the rest in the commitment.
    /// @param resolver The name's resolver, or zero for none.
    /// @param data Calls to the resolver, each with the name's node as its first argument.
    /// @param reverseRecord Which of the caller's primary names to set: 1 for this chain's, 2 for the default, 3 for both.
    /// @param referrer Only emitted.
    struct Registration {
        string label;
        address owner;
        uint256 duration;
        bytes32 secret;
        address resolver;
        bytes[] data;
        uint8 reverseRecord;
        bytes32 referrer;
    }

    /// @notice The shortest registration, in seconds. A renewal may be shorter.
    uint256 public constant MIN_REGISTRATION_DURATION = 28 days;

    uint256 private constant MIN_LABEL_LENGTH = 3;
    uint8 private constant THIS_CHAIN = 1;
    uint8 private constant EVERY_CHAIN = 2;

    /// @notice The registry.
    ENS public immutable ens;

    /// @notice The registrar, which holds the tokens.
    BaseRegistrarImplementation public immutable base;

    /// @notice The wrapper, through which names are renewed.
    IWrappedNames public immutable nameWrapper;

    /// @notice What says the prices.
    IPriceOracle public immutable prices;

    /// @notice Where primary names for this chain are set.
    IReverseRegistrar public immutable reverseRegistrar;

    /// @notice Where default primary names are set.
    IDefaultReverseRegistrar public immutable defaultReverseRegistrar;

    /// @notice A name was sold.
    event NameRegistered(
        string label,
        bytes32 indexed labelhash,
        address indexed owner,
        uint256 baseCost,
        uint256 premium,
        uint256 expires,
        bytes32 referrer
    );

    /// @notice A name was renewed.
    event NameRenewed(string label, bytes32 indexed labelhash, uint256 cost, uint256 expires, bytes32 referrer);

    /// @notice The label `name` is taken, in its grace period, or not `valid`.
    error NameNotAvailable(string name);

    /// @notice `duration` is below `MIN_REGISTRATION_DURATION`.
    error DurationTooShort(uint256 duration);

    /// @notice Less than the price was sent.
    error InsufficientValue();

    /// @notice Records were given, but no resolver to hold them.
    error ResolverRequiredWhenDataSupplied();

    /// @notice A primary name was asked for, but no resolver.
    error ResolverRequiredForReverseRecord();

    constructor(
        BaseRegistrarImplementation registrar,
        IPriceOracle oracle,
        uint256 minAge,
        uint256 maxAge,
        IReverseRegistrar reverse,
        IDefaultReverseRegistrar defaultReverse,
        IWrappedNames wrapper
    ) Commitments(minAge, maxAge) Ownable(msg.sender) {
        ens = registrar.ens();
        base = registrar;
        nameWrapper = wrapper;
        prices = oracle;
        reverseRegistrar = reverse;
        defaultReverseRegistrar = defaultReverse;
    }

    /// @notice Registers a name that has been committed to, with exactly the given records. What is
    /// sent above the price comes back.
    function register(Registration calldata registration) external payable {
        IPriceOracle.Price memory price = rentPrice(registration.label, registration.duration);
        if (msg.value < price.base + price.premium) revert InsufficientValue();
        if (!available(registration.label)) revert NameNotAvailable(registration.label);
        _consume(makeCommitment(registration));

        base.revealLabel(registration.label);
        _announce(registration, price, _create(registration));
        _setPrimaryNames(registration);
        _refund(price.base + price.premium);
    }

    /// @notice Adds `duration` to anyone's name, wrapped or not. What is sent above the price comes back.
    function renew(string calldata label, uint256 duration, bytes32 referrer) external payable {
        uint256 cost = rentPrice(label, duration).base;
        if (msg.value < cost) revert InsufficientValue();

        uint256 expires = nameWrapper.renew(_idOf(label), duration);
        emit NameRenewed(label, bytes32(_idOf(label)), cost, expires, referrer);
        _refund(cost);
    }

    /// @notice Sends all that has been paid to the admin. For the admin only.
    function withdraw() external onlyOwner {
        Address.sendValue(payable(msg.sender), address(this).balance);
    }

    /// @notice What `label` costs now, for `duration` seconds.
    function rentPrice(string calldata label, uint256 duration) public view returns (IPriceOracle.Price memory price) {
        return prices.price(label, base.nameExpires(_idOf(label)), duration);
    }

    /// @notice Whether `label` can be registered now.
    function available(string calldata label) public view returns (bool) {
        return valid(label) && base.available(_idOf(label));
    }

    /// @inheritdoc ERC165
    function supportsInterface(bytes4 id) public view override returns (bool) {
        bytes4 selling = this.rentPrice.selector ^ this.available.selector ^ this.makeCommitment.selector;
        return
            id == selling ^ this.commit.selector ^ this.register.selector ^ this.renew.selector ||
            super.supportsInterface(id);
    }

    /// @notice Whether `label` has three characters or more, and no dot.
    function valid(string calldata label) public pure returns (bool) {
        return LibString.runeCount(label) >= MIN_LABEL_LENGTH && !LibString.contains(label, ".");
    }

    /// @notice The hash to `commit`. It reverts for a registration that could never be made.
    function makeCommitment(Registration calldata registration) public pure returns (bytes32 commitment) {
        if (registration.resolver == address(0)) {
            if (registration.data.length != 0) revert ResolverRequiredWhenDataSupplied();
            if (registration.reverseRecord != 0) revert ResolverRequiredForReverseRecord();
        }
        if (registration.duration < MIN_REGISTRATION_DURATION) revert DurationTooShort(registration.duration);
        return keccak256(abi.encode(registration));
    }

    function _create(Registration calldata registration) private returns (uint256 expires) {
        (uint256 id, address resolver) = (_idOf(registration.label), registration.resolver);
        if (resolver == address(0)) return base.register(id, registration.owner, registration.duration);

        bytes32 node = Namehash.child(ETH_NODE, bytes32(id));
        expires = base.register(id, address(this), registration.duration);
        ens.setResolver(node, resolver);
        Leftovers.clear(resolver, node);
        if (registration.data.length != 0) IMulticallable(resolver).multicallWithNodeCheck(node, registration.data);
        ens.setOwner(node, registration.owner);
        base.transferFrom(address(this), registration.owner, id);
    }

    function _announce(Registration calldata registration, IPriceOracle.Price memory price, uint256 expires) private {
        string calldata label = registration.label;
        emit NameRegistered(
            label,
            bytes32(_idOf(label)),
            registration.owner,
            price.base,
            price.premium,
            expires,
            registration.referrer
        );
    }

    function _setPrimaryNames(Registration calldata registration) private {
        string memory name = string.concat(registration.label, ".eth");
        if (registration.reverseRecord & THIS_CHAIN != 0)
            reverseRegistrar.setNameForAddr(msg.sender, msg.sender, registration.resolver, name);
        if (registration.reverseRecord & EVERY_CHAIN != 0) defaultReverseRegistrar.setNameForAddr(msg.sender, name);
    }

    /// @dev It comes last, and passes on all gas, so that a contract account can take it.
    function _refund(uint256 cost) private {
        if (msg.value > cost) Address.sendValue(payable(msg.sender), msg.value - cost);
    }

    function _idOf(string calldata label) private pure returns (uint256) {
        return uint256(keccak256(bytes(label)));
    }
}
// slither-disable-end unused-return,reentrancy-events
