// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Fails as contracts did before Byzantium, by spending all gas: on an unknown function, and in `pubkey`
contract BurningResolver {
    string private _text;

    function setText(string calldata value) external {
        _text = value;
    }

    function addr(bytes32) external view returns (address) {
        return address(this);
    }

    function text(bytes32, string calldata) external view returns (string memory) {
        return _text;
    }

    function supportsInterface(bytes4 id) external pure returns (bool) {
        return id == this.text.selector || id == this.pubkey.selector || id == this.name.selector;
    }

    function pubkey(bytes32) external pure {
        _burn();
    }

    /// @dev Answers with as many bytes as half of its gas can pay for.
    function name(bytes32) external view {
        uint256 words = 1;
        while ((words * words) / 512 < gasleft() / 2) words += words / 8 + 1;
        // solhint-disable-next-line no-inline-assembly
        assembly {
            return(0, mul(words, 32))
        }
    }

    // solhint-disable-next-line payable-fallback
    fallback() external {
        _burn();
    }

    function _burn() private pure {
        // solhint-disable-next-line no-inline-assembly
        assembly {
            invalid()
        }
    }
}
