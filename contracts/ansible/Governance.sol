// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Clock} from "../utils/Clock.sol";
import {Mints} from "./Mints.sol";

/// @title Decisions by the owner, or by a strict majority of the current mints
/// @notice A mint votes by making the call that it wants. The call's ABI encoding is the question,
/// and its keccak256 is the question's id. The vote that makes the majority carries the call out.
abstract contract Governance is Mints {
    struct Vote {
        uint64 round;
        uint64 term;
        uint64 expiry;
    }

    /// @dev A decision raises `round`, which voids every vote cast before it.
    struct Question {
        uint64 round;
        bytes call;
        mapping(address mint => Vote) votes;
    }

    /// @notice For how long a vote counts. Voting again starts that time anew.
    uint256 public constant VOTE_LIFETIME = 7 days;

    bytes32[] private _asked;
    mapping(bytes32 id => Question) private _questions;

    /// @notice `mint` voted for `call`, whose id is `question`. The vote counts until `expiry`.
    event VoteCast(bytes32 indexed question, address indexed mint, bytes call, uint256 expiry);

    /// @notice `mint` withdrew its vote on `question`.
    event VoteWithdrawn(bytes32 indexed question, address indexed mint);

    /// @notice A majority voted for `question`.
    event VotePassed(bytes32 indexed question);

    /// @notice `mint` has no vote that counts on `question`.
    error NoSuchVote(bytes32 question, address mint);

    /// @notice Appoints or revokes `account`. The owner does so at once, and so does a mint that
    /// revokes itself. From any other mint it is a vote. Asking for what already holds does nothing.
    function setMintState(address account, bool state) external onlyMint {
        if (account == address(0)) revert ZeroAddress();
        if (account == owner && !state) revert OwnerIsMint(account);
        if (msg.sender == owner && state) return _appoint(account);
        if (isMint(account) == state) return;

        if (account != msg.sender && !_decided(_mintQuestion(account, state))) return;
        if (state) _appoint(account);
        else _unseat(account);
    }

    /// @notice Withdraws the caller's vote on `question`.
    function withdrawVote(bytes32 question) external onlyMint {
        if (!_counts(_questions[question], msg.sender)) revert NoSuchVote(question, msg.sender);

        delete _questions[question].votes[msg.sender];
        emit VoteWithdrawn(question, msg.sender);
    }

    /// @notice How many different questions have ever had a vote.
    function questionCount() external view returns (uint256) {
        return _asked.length;
    }

    /// @notice One of the questions that have ever had a vote. It is open while it has voters.
    function questionAt(uint256 index) external view returns (bytes32 id, bytes memory call, address[] memory voters) {
        id = _asked[index];
        return (id, _questions[id].call, votersOn(id));
    }

    /// @notice The mints whose vote on `question` counts now.
    function votersOn(bytes32 question) public view returns (address[] memory voters) {
        Question storage asked = _questions[question];
        voters = new address[](_tally(asked));

        uint256 found;
        for (uint256 i; found < voters.length; ++i) {
            if (_counts(asked, _mints[i])) voters[found++] = _mints[i];
        }
    }

    /// @dev Whether `call` is to be carried out now: on the owner's word, or by the caller's vote.
    function _decided(bytes memory call) internal returns (bool) {
        if (msg.sender != owner) return _vote(call);

        _close(keccak256(call));
        return true;
    }

    /// @dev Records the caller's vote for `call`, and says whether that makes a majority.
    function _vote(bytes memory call) internal returns (bool passed) {
        bytes32 id = keccak256(call);
        Question storage question = _questions[id];
        if (question.call.length == 0) {
            question.call = call;
            _asked.push(id);
        }

        uint256 expiry = Clock.inSeconds() + VOTE_LIFETIME;
        question.votes[msg.sender] = Vote(question.round, _termOf(msg.sender), uint64(expiry));
        emit VoteCast(id, msg.sender, call, expiry);

        passed = _tally(question) * 2 > _mints.length;
        if (passed) {
            _close(id);
            emit VotePassed(id);
        }
    }

    /// @dev The question is settled, also when that happened without a vote.
    function _afterMintChange(address account, bool state) internal override {
        _close(keccak256(_mintQuestion(account, state)));
    }

    function _close(bytes32 id) private {
        Question storage question = _questions[id];
        if (question.call.length != 0) ++question.round;
    }

    function _tally(Question storage question) private view returns (uint256 votes) {
        for (uint256 i; i < _mints.length; ++i) {
            if (_counts(question, _mints[i])) ++votes;
        }
    }

    function _counts(Question storage question, address mint) private view returns (bool) {
        Vote storage vote = question.votes[mint];
        return vote.round == question.round && vote.term == _termOf(mint) && Clock.inSeconds() < vote.expiry;
    }

    function _mintQuestion(address account, bool state) private pure returns (bytes memory) {
        return abi.encodeWithSelector(Governance.setMintState.selector, account, state);
    }
}
