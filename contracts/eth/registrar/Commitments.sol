// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Clock} from "../../utils/Clock.sol";

/// @title Commit and reveal
/// @notice A registration is announced by its hash some time before it is made, so that nobody who
/// sees it waiting to be mined can take the name first.
abstract contract Commitments {
    /// @notice How many seconds old a commitment must be before it is used.
    uint256 public immutable minCommitmentAge;

    /// @notice At how many seconds a commitment is too old to use.
    uint256 public immutable maxCommitmentAge;

    /// @notice When `commitment` was made, or zero.
    mapping(bytes32 commitment => uint256) public commitments;

    /// @notice Nobody has made `commitment`, or it has been used.
    error CommitmentNotFound(bytes32 commitment);

    /// @notice `commitment` cannot be used yet.
    error CommitmentTooNew(bytes32 commitment, uint256 minimumCommitmentTimestamp, uint256 currentTimestamp);

    /// @notice `commitment` can no longer be used.
    error CommitmentTooOld(bytes32 commitment, uint256 maximumCommitmentTimestamp, uint256 currentTimestamp);

    /// @notice `commitment` has been made already. Making it again would restart its wait.
    error UnexpiredCommitmentExists(bytes32 commitment);

    /// @notice The greatest age is not above the least.
    error MaxCommitmentAgeTooLow();

    /// @notice The greatest age is above a year.
    error MaxCommitmentAgeTooHigh();

    constructor(uint256 minAge, uint256 maxAge) {
        if (maxAge <= minAge) revert MaxCommitmentAgeTooLow();
        if (maxAge > 365 days) revert MaxCommitmentAgeTooHigh();

        minCommitmentAge = minAge;
        maxCommitmentAge = maxAge;
    }

    /// @notice Announces the registration whose hash is `commitment`.
    function commit(bytes32 commitment) external {
        (uint256 madeAt, uint256 time) = (commitments[commitment], Clock.inSeconds());
        if (madeAt != 0 && time < madeAt + maxCommitmentAge) revert UnexpiredCommitmentExists(commitment);

        commitments[commitment] = time;
    }

    function _consume(bytes32 commitment) internal {
        (uint256 madeAt, uint256 time) = (commitments[commitment], Clock.inSeconds());
        if (madeAt == 0) revert CommitmentNotFound(commitment);
        if (time < madeAt + minCommitmentAge) revert CommitmentTooNew(commitment, madeAt + minCommitmentAge, time);
        if (time >= madeAt + maxCommitmentAge) revert CommitmentTooOld(commitment, madeAt + maxCommitmentAge, time);

        delete commitments[commitment];
    }
}
