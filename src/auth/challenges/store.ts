import type { Challenge } from "./challenge";

/** How many pending challenges a slot holds before those who ask for more begin to share one. */
const UNSHARED = 8;

/** Pending challenges. A slot holds those of one address at one origin. */
export interface ChallengeStore {
  /** Keeps `fresh` and returns it, unless `challengeToShare` picks another to return. */
  offer(slot: string, fresh: Challenge): Promise<Challenge>;
  /** Those that have neither expired nor been taken, newest first. */
  pending(slot: string): Promise<Challenge[]>;
  /** Uses a challenge up. Of all who try, at most one gets true. */
  take(slot: string, challenge: Challenge): Promise<boolean>;
  close(): Promise<void>;
}

/**
 * The pending challenge to hand out in place of `fresh`, if any.
 *
 * Anyone may ask for anyone's challenge, and a signature does not say which one it answers. So none
 * may be dropped to make room, and yet they must be few enough to try them all. A challenge is no
 * secret, so a crowded slot hands its newest out again while that has half of its life left. No
 * slot ever holds more than `UNSHARED + 2`.
 */
export function challengeToShare(pending: readonly Challenge[], fresh: Challenge): Challenge | undefined {
  const [newest] = pending;
  if (!newest || pending.length < UNSHARED) return undefined;
  const now = Date.now();
  return newest.expiresAt - now >= (fresh.expiresAt - now) / 2 ? newest : undefined;
}
