// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

// JSON and SVG are full of double quotes.
// solhint-disable quotes

import {Base64} from "solady/src/utils/Base64.sol";
import {FixedPointMathLib} from "solady/src/utils/FixedPointMathLib.sol";
import {LibBytes} from "solady/src/utils/LibBytes.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {Namehash} from "../../utils/Namehash.sol";
import {ETH_NODE, GRACE} from "../Eth.sol";
import {BaseRegistrarImplementation} from "../registrar/BaseRegistrarImplementation.sol";
import {IWrappedNames} from "../wrapper/IWrappedNames.sol";
import {IS_DOT_ETH, PARENT_CANNOT_CONTROL} from "../wrapper/Token.sol";
import {IMetadataService, IRegistrarMetadata} from "./IMetadataService.sol";
import {LabelText} from "./LabelText.sol";

/// @title The metadata and picture of both kinds of token, as data URIs
/// @notice It has no rights, no state and no owner.
contract NameMetadata is IMetadataService, IRegistrarMetadata {
    /// @notice The registrar whose tokens `tokenURI` describes.
    BaseRegistrarImplementation public immutable registrar;

    /// @notice The wrapper whose tokens `uri` describes.
    IWrappedNames public immutable nameWrapper;

    /// @notice No name with the node `id` has ever been wrapped.
    error UnknownToken(uint256 id);

    constructor(BaseRegistrarImplementation base, IWrappedNames wrapper) {
        registrar = base;
        nameWrapper = wrapper;
    }

    /// @inheritdoc IRegistrarMetadata
    function tokenURI(uint256 id) external view returns (string memory) {
        bytes32 node = Namehash.child(ETH_NODE, bytes32(id));
        bytes memory label = bytes(registrar.labels(id));
        string memory name = _show(nameWrapper.names(node));
        if (bytes(name).length == 0)
            name = string.concat(label.length == 0 ? LabelText.showHash(bytes32(id)) : LabelText.show(label), ".eth");
        return _describe(name, node, registrar.nameExpires(id));
    }

    /// @inheritdoc IMetadataService
    function uri(uint256 id) external view returns (string memory) {
        string memory name = _show(nameWrapper.names(bytes32(id)));
        if (bytes(name).length == 0) revert UnknownToken(id);

        // Only an emancipated name ends at its expiry, and that of a `.eth` name takes in the grace period.
        (address owner, uint32 fuses, uint64 expiry) = nameWrapper.getData(id);
        if (fuses & IS_DOT_ETH != 0) expiry -= GRACE;
        else if (owner != address(0) && fuses & PARENT_CANNOT_CONTROL == 0) expiry = 0;
        return _describe(name, bytes32(id), expiry);
    }

    /// @dev A name in DNS wire format, as the wrapper stores it, or empty for none.
    function _show(bytes memory dns) private pure returns (string memory name) {
        for (uint256 start = 1; start < dns.length;) {
            uint256 end = start + uint8(dns[start - 1]);
            name = string.concat(name, start == 1 ? "" : ".", LabelText.show(LibBytes.slice(dns, start, end)));
            start = end + 1;
        }
    }

    function _describe(string memory name, bytes32 node, uint256 expiry) private pure returns (string memory) {
        string memory attributes;
        if (expiry != 0) {
            attributes = string.concat(
                '{"trait_type":"Expires","display_type":"date","value":',
                LibString.toString(expiry),
                "}"
            );
        }
        string memory json = string.concat(
            '{"name":',
            LibString.escapeJSON(name, true),
            ',"description":"A name on this chain. Names can look alike, so check its spelling.","image":"',
            _dataUri("image/svg+xml", _picture(name, node)),
            '","attributes":[',
            attributes,
            "]}"
        );
        return _dataUri("application/json", json);
    }

    /// @dev The name on a colour that its node decides, so that names which look alike seldom match.
    function _picture(string memory name, bytes32 node) private pure returns (string memory) {
        uint256 length = LibString.runeCount(name);
        string memory background = string.concat(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 500 500"><rect width="500" height="500" fill="hsl(',
            LibString.toString(uint256(node) % 360),
            ',55%,32%)"/>'
        );
        return
            string.concat(
                background,
                '<text x="250" y="265" text-anchor="middle" fill="#fff" font-family="monospace" font-size="',
                LibString.toString(FixedPointMathLib.clamp(720 / length, 1, 56)),
                '">',
                LibString.escapeHTML(name),
                "</text></svg>"
            );
    }

    function _dataUri(string memory mediaType, string memory content) private pure returns (string memory) {
        return string.concat("data:", mediaType, ";base64,", Base64.encode(bytes(content)));
    }
}
