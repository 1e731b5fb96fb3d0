// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title A wrapper that takes over from this one, a name at a time
/// @notice When it is called, it is approved for the registrar's token of a `.eth` name, which it
/// must take. Any other name it owns in the registry. It is trusted to keep the fuses.
interface INameWrapperUpgrade {
    /// @notice Wraps `name`, which is in DNS wire format, as it was in the calling wrapper.
    function wrapFromUpgrade(
        bytes calldata name,
        address wrappedOwner,
        uint32 fuses,
        uint64 expiry,
        address approved,
        bytes calldata extraData
    ) external;
}
