import type { Challenge } from "./challenge";
import { type ChallengeStore, challengeToShare } from "./store";

/** Challenges with their slots, oldest first. */
type Queue = Map<Challenge, string>;

/**
 * At most `capacity` challenges, in two halves. Those in the first stay until they expire, so a flood
 * cannot evict a login that began before it. The overflow makes room by dropping its oldest, so a
 * flood cannot lock new logins out either.
 */
export class MemoryStore implements ChallengeStore {
  readonly #slots = new Map<string, Challenge[]>();
  readonly #kept: Queue = new Map();
  readonly #overflow: Queue = new Map();
  readonly #half: number;

  constructor(capacity: number) {
    this.#half = Math.floor(capacity / 2);
  }

  async offer(slot: string, fresh: Challenge): Promise<Challenge> {
    const shared = challengeToShare(this.#pending(slot), fresh);
    if (shared) {
      // Whoever gets it now must have as long as with a fresh one.
      if (this.#overflow.delete(shared)) this.#overflow.set(shared, slot);
      return shared;
    }

    this.#trim(this.#kept, this.#half);
    const queue = this.#kept.size < this.#half ? this.#kept : this.#overflow;
    queue.set(fresh, slot);
    this.#slots.set(slot, [fresh].concat(this.#slots.get(slot) ?? []));
    this.#trim(this.#overflow, this.#half);
    return fresh;
  }

  async pending(slot: string): Promise<Challenge[]> {
    return this.#pending(slot);
  }

  async take(slot: string, challenge: Challenge): Promise<boolean> {
    return this.#remove(slot, challenge);
  }

  async close(): Promise<void> {}

  #pending(slot: string): Challenge[] {
    const now = Date.now();
    return this.#slots.get(slot)?.filter(({ expiresAt }) => expiresAt > now) ?? [];
  }

  /** Drops the oldest while they have expired, or are more than `limit`. */
  #trim(queue: Queue, limit: number): void {
    const now = Date.now();
    for (const [challenge, slot] of queue) {
      if (queue.size <= limit && challenge.expiresAt > now) return;
      this.#remove(slot, challenge);
    }
  }

  #remove(slot: string, challenge: Challenge): boolean {
    const others = this.#slots.get(slot)?.filter((other) => other !== challenge) ?? [];
    if (others.length > 0) this.#slots.set(slot, others);
    else this.#slots.delete(slot);
    return this.#kept.delete(challenge) || this.#overflow.delete(challenge);
  }
}
