// SPDX-License-Identifier: MIT
pragma solidity ^0.8.4;

/// @title Reverse records that are kept outside the registry
interface IStandaloneReverseRegistrar {
    /// @notice `addr` now claims `name`.
    event NameForAddrChanged(address indexed addr, string name);

    /// @notice The name that `addr` claims, or empty. It is not checked to resolve back.
    function nameForAddr(address addr) external view returns (string memory);
}

/// @title Sets the name that an account claims on every EVM chain where it claims no other (ENSIP-19)
/// @notice An empty name withdraws the claim.
/// @dev The owner appoints controllers, so both are trusted with every account's claim.
interface IDefaultReverseRegistrar {
    /// @notice Sets the caller's name.
    function setName(string calldata name) external;

    /// @notice Sets the name of `addr`. For controllers only.
    function setNameForAddr(address addr, string calldata name) external;

    /// @notice Sets the name of `addr`, which has signed for it: by its key, or as a contract (EIP-1271, EIP-6492).
    /// @dev The message (EIP-191) is the keccak256 of these, packed: this contract's address, this function's
    /// selector, `addr`, `signatureExpiry` and `name`. Anyone can send it, again and again, until it expires.
    /// @param signatureExpiry In seconds, and at most an hour ahead.
    function setNameForAddrWithSignature(
        address addr,
        uint256 signatureExpiry,
        string calldata name,
        bytes calldata signature
    ) external;
}
