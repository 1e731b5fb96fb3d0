// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IExtendedResolver} from "../../resolvers/profiles/IExtendedResolver.sol";
import {OffchainLookup} from "../../utils/OffchainLookup.sol";

/// @title Asks a gateway for every record but its content hash, and believes any response but an empty one
/// @dev With `hops` above one, a response leads to another lookup. It is asked directly unless it is `extended`.
contract GatewayResolver {
    string[] private _urls;
    uint256 private _hops = 1;
    address private _sender = address(this);
    mapping(bytes4 id => bool) public supportsInterface;

    error EmptyResponse();

    constructor(string memory url, bool extended) {
        _urls.push(url);
        supportsInterface[type(IExtendedResolver).interfaceId] = extended;
    }

    function declare(bytes4 id) external {
        supportsInterface[id] = true;
    }

    function configure(uint256 hops, address sender) external {
        (_hops, _sender) = (hops, sender);
    }

    function resolve(bytes calldata, bytes calldata data) external view returns (bytes memory) {
        if (bytes4(data) != bytes4(keccak256("contenthash(bytes32)"))) _lookUp(data, _hops);
        return abi.encode(hex"e301017012200101010101010101010101010101010101010101010101010101010101010101");
    }

    function addr(bytes32) external view {
        _lookUp(msg.data, _hops);
    }

    // solhint-disable-next-line no-complex-fallback, payable-fallback
    fallback(bytes calldata call) external returns (bytes memory) {
        (bytes memory response, bytes memory extraData) = abi.decode(call[4:], (bytes, bytes));
        if (response.length == 0) revert EmptyResponse();

        (bytes memory data, uint256 hops) = abi.decode(extraData, (bytes, uint256));
        if (hops > 1) _lookUp(data, hops - 1);
        return supportsInterface[type(IExtendedResolver).interfaceId] ? abi.encode(response) : response;
    }

    function _lookUp(bytes memory data, uint256 hops) private view {
        revert OffchainLookup(_sender, _urls, data, 0xca11bacc, abi.encode(data, hops));
    }
}
