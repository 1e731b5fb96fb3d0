/** A block's timestamp in seconds. GoQuorum's Raft consensus gives nanoseconds. */
export const inSeconds = (timestamp: bigint): number =>
  Number(timestamp < 10n ** 15n ? timestamp : timestamp / 10n ** 9n);
