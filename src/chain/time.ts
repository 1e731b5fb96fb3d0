/** As seconds this is in the year 5138, and as milliseconds in 1973. Clock.sol draws the same line. */
const TOO_LATE_FOR_SECONDS = 10n ** 11n;

/** How many of a timestamp's units make a second. GoQuorum's Raft consensus counts nanoseconds. */
export const ticksPerSecond = (timestamp: bigint): bigint =>
  timestamp < TOO_LATE_FOR_SECONDS ? 1n : 1000n * ticksPerSecond(timestamp / 1000n);

/** A block's timestamp in seconds, also on a chain that counts milliseconds, microseconds or nanoseconds. */
export const inSeconds = (timestamp: bigint): number => Number(timestamp / ticksPerSecond(timestamp));
