// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {Clock} from "../utils/Clock.sol";
import {Mints} from "./Mints.sol";

/// @title Decisions by the owner, or by a strict majority of the current mints
/// @notice A mint votes by making the call that it wants. The call's ABI encoding is the question,
/// and its keccak256 is the question's id. The vote that makes the majority carries the call out.
/// @dev A decision ends the question's round. The `InRound` calls name the round that their voter
/// means. A call that names none is taken for a late vote when `_isLate` says so.
abstract contract Governance is Mints {
    struct Vote {
        uint64 round;
        uint64 term;
        uint64 expiry;
    }

    /// @dev A decision raises `round`, which voids every vote cast before it.
    /// @param passedRound The last round that a majority decided.
    /// @param passedAt When that was, or zero.
    struct Question {
        uint64 round;
        uint64 passedRound;
        uint64 passedAt;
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

    /// @notice The vote of `mint` was taken to be for `round`, which has passed. Its next vote counts.
    event VoteTooLate(bytes32 indexed question, address indexed mint, uint64 round);

    /// @notice A vote was for `round` of `question`, which is in `currentRound`.
    error WrongRound(bytes32 question, uint64 round, uint64 currentRound);

    /// @notice `mint` has no vote that counts on `question`.
    error NoSuchVote(bytes32 question, address mint);

    /// @notice Appoints or revokes `account`. The owner does so at once, and so does a mint that
    /// revokes itself. From any other mint it is a vote. Asking for what already holds does nothing.
    function setMintState(address account, bool state) external onlyMint {
        _setMintState(account, state, false);
    }

    /// @notice As `setMintState`, but only while that question is in `round`.
    function setMintStateInRound(address account, bool state, uint64 round) external onlyMint {
        _checkRound(_mintQuestion(account, state), round);
        _setMintState(account, state, true);
    }

    /// @notice Withdraws the caller's vote on `question`.
    function withdrawVote(bytes32 question) external onlyMint {
        if (!_counts(_questions[question], msg.sender)) revert NoSuchVote(question, msg.sender);

        _questions[question].votes[msg.sender].expiry = 0;
        emit VoteWithdrawn(question, msg.sender);
    }

    /// @notice How many different questions have ever had a vote.
    function questionCount() external view returns (uint256) {
        return _asked.length;
    }

    /// @notice The round that `question` is in. It starts at zero, and rises with each decision.
    function roundOf(bytes32 question) external view returns (uint64) {
        return _questions[question].round;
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
    function _decided(bytes memory call, bool namesRound) internal returns (bool) {
        if (msg.sender != owner) return _vote(call, namesRound);

        _close(keccak256(call));
        return true;
    }

    /// @dev Records the caller's vote for `call`, and says whether that makes a majority.
    function _vote(bytes memory call, bool namesRound) internal returns (bool passed) {
        bytes32 id = keccak256(call);
        Question storage question = _questions[id];
        if (question.call.length == 0) {
            question.call = call;
            _asked.push(id);
        }

        uint256 expiry = Clock.inSeconds() + VOTE_LIFETIME;
        if (!namesRound && _isLate(question)) {
            question.votes[msg.sender] = Vote(question.passedRound, _termOf(msg.sender), uint64(expiry));
            emit VoteTooLate(id, msg.sender, question.passedRound);
            return false;
        }

        question.votes[msg.sender] = Vote(question.round, _termOf(msg.sender), uint64(expiry));
        emit VoteCast(id, msg.sender, call, expiry);

        passed = _tally(question) * 2 > _mints.length;
        if (passed) {
            (question.passedRound, question.passedAt) = (question.round, Clock.inSeconds());
            _close(id);
            emit VotePassed(id);
        }
    }

    /// @dev The question is settled, also when that happened without a vote.
    function _afterMintChange(address account, bool state) internal override {
        _close(keccak256(_mintQuestion(account, state)));
    }

    function _checkRound(bytes memory call, uint64 round) internal view {
        bytes32 id = keccak256(call);
        if (round != _questions[id].round) revert WrongRound(id, round, _questions[id].round);
    }

    function _setMintState(address account, bool state, bool namesRound) private {
        if (account == address(0)) revert ZeroAddress();
        if (account == owner && !state) revert OwnerIsMint(account);
        if (msg.sender == owner && state) return _appoint(account);
        if (isMint(account) == state) return;

        if (account != msg.sender && !_decided(_mintQuestion(account, state), namesRound)) return;
        if (state) _appoint(account);
        else _unseat(account);
    }

    function _close(bytes32 id) private {
        ++_questions[id].round;
    }

    /// @dev Whether a majority without the caller has lately passed `question`, and the caller has not
    /// voted on it since. It may not know, so its vote is no consent to doing the thing twice.
    function _isLate(Question storage question) private view returns (bool) {
        if (question.passedAt == 0 || Clock.inSeconds() >= question.passedAt + VOTE_LIFETIME) return false;

        Vote storage vote = question.votes[msg.sender];
        if (vote.round != question.passedRound) return vote.round < question.passedRound;
        return vote.expiry <= question.passedAt || vote.term != _termOf(msg.sender);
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
