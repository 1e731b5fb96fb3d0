// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

/// @title Who is a mint, and who is the owner
/// @notice The owner counts as a mint for as long as it is the owner. There is always a mint.
abstract contract Mints {
    /// @param term Differs each time the account becomes a mint. Zero while it is none.
    /// @param index Where the account is in `_mints`.
    /// @param appointed Whether it is a mint in its own right, and not only as the owner.
    struct Seat {
        uint64 term;
        uint64 index;
        bool appointed;
    }

    /// @notice The account that governs without a vote, or zero when the mints govern alone.
    address public owner;

    uint64 private _lastTerm;
    address[] internal _mints;
    mapping(address account => Seat) private _seats;

    /// @notice `mint` became a mint.
    event MintCreated(address indexed mint);

    /// @notice `mint` is no longer a mint.
    event MintRevoked(address indexed mint);

    /// @notice The owner changed from `previousOwner` to `newOwner`.
    event OwnerChanged(address indexed previousOwner, address indexed newOwner);

    /// @notice `caller` is not the owner.
    error NotOwner(address caller);

    /// @notice `caller` is not a mint.
    error NotMint(address caller);

    /// @notice `mint` is the only mint left.
    error LastMint(address mint);

    /// @notice `owner` stays a mint until it hands over with `changeOwner`.
    error OwnerIsMint(address owner);

    /// @notice The zero address cannot be a mint or receive funds.
    error ZeroAddress();

    modifier onlyOwner() {
        if (msg.sender != owner || owner == address(0)) revert NotOwner(msg.sender);
        _;
    }

    modifier onlyMint() {
        if (!isMint(msg.sender)) revert NotMint(msg.sender);
        _;
    }

    constructor() {
        _setOwner(msg.sender);
        _seat(msg.sender);
    }

    /// @notice Hands over to `newOwner`. Zero leaves the mints alone in charge, for good. The caller
    /// stops being a mint, unless it was also appointed with `setMintState`.
    function changeOwner(address newOwner) external onlyOwner {
        if (newOwner == msg.sender) return;

        _setOwner(newOwner);
        if (newOwner != address(0) && !isMint(newOwner)) _seat(newOwner);
        if (!_seats[msg.sender].appointed) _unseat(msg.sender);
    }

    /// @notice Every mint, the owner included, in no particular order.
    function mints() external view returns (address[] memory) {
        return _mints;
    }

    /// @notice Whether `account` is a mint.
    function isMint(address account) public view returns (bool) {
        return _termOf(account) != 0;
    }

    function _appoint(address account) internal {
        if (!isMint(account)) _seat(account);
        _seats[account].appointed = true;
    }

    function _unseat(address account) internal {
        if (_mints.length == 1) revert LastMint(account);

        uint64 index = _seats[account].index;
        address last = _mints[_mints.length - 1];
        _mints[index] = last;
        _seats[last].index = index;
        _mints.pop();
        delete _seats[account];

        emit MintRevoked(account);
        _afterMintChange(account, false);
    }

    /// @dev Runs whenever `account` has become a mint or has stopped being one, by whatever path.
    function _afterMintChange(address account, bool state) internal virtual;

    function _termOf(address account) internal view returns (uint64) {
        return _seats[account].term;
    }

    function _seat(address account) private {
        _seats[account] = Seat(++_lastTerm, uint64(_mints.length), false);
        _mints.push(account);

        emit MintCreated(account);
        _afterMintChange(account, true);
    }

    function _setOwner(address newOwner) private {
        emit OwnerChanged(owner, newOwner);
        owner = newOwner;
    }
}
