// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {IVersionableResolver} from "./profiles/IVersionableResolver.sol";

/// @title What every resolver profile shares: the check of the writer, and the version of records
abstract contract ResolverBase is IVersionableResolver {
    /// @dev One slot. Because the address lies beside the version, a registration that clears the
    /// records and then sets the address pays for one new slot rather than two. `hasDefaultAddr` saves
    /// a name without any address from reading a second.
    struct Head {
        uint64 version;
        bool hasAddr;
        bool hasDefaultAddr;
        address addr;
    }

    mapping(bytes32 node => Head) internal _heads;

    /// @notice `caller` may not write the records of `node`.
    error NotRecordWriter(bytes32 node, address caller);

    modifier onlyWriter(bytes32 node) {
        _checkWriter(node);
        _;
    }

    /// @notice Clears every record of `node`.
    function clearRecords(bytes32 node) external onlyWriter(node) {
        uint64 version = _version(node) + 1;
        _heads[node] = Head(version, false, false, address(0));
        emit VersionChanged(node, version);
    }

    /// @inheritdoc IVersionableResolver
    function recordVersions(bytes32 node) external view returns (uint64) {
        return _version(node);
    }

    /// @dev Profiles store records under the version, so that raising it hides them all.
    function _version(bytes32 node) internal view returns (uint64) {
        return _heads[node].version;
    }

    /// @dev Reverts with `NotRecordWriter` unless the caller may write the records of `node`.
    function _checkWriter(bytes32 node) internal view virtual;
}
