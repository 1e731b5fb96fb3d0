import { LRUCache } from "lru-cache";
import { sleep } from "../../chain/wait";
import { Refusal } from "../refusal";

const MINUTE_MS = 60_000;
const MAX_CLIENTS = 20_000;
const MAX_WAITING = 256;

const tooManyRequests = (waitMs: number): Refusal => {
  const seconds = Math.ceil(waitMs / 1000);
  return new Refusal("too_many_requests", `Too many requests. Try again in ${seconds} s.`, {
    "Retry-After": String(seconds),
  });
};

/** A token bucket for each client, which holds `perMinute` requests and refills evenly. Zero means no limit. */
export class RateLimit {
  readonly #buckets = new LRUCache<string, { tokens: number; at: number }>({ max: MAX_CLIENTS });

  constructor(private readonly perMinute: number) {}

  /** Counts a request, or throws when the client has none left. */
  admit(client: string): void {
    const waitMs = this.spend(client);
    if (waitMs > 0) throw tooManyRequests(waitMs);
  }

  /** Counts a request and returns zero, or else how many milliseconds the client has to wait. */
  spend(client: string): number {
    if (this.perMinute === 0) return 0;
    const now = Date.now();
    const last = this.#buckets.get(client) ?? { tokens: this.perMinute, at: now };
    const refill = (Math.max(0, now - last.at) * this.perMinute) / MINUTE_MS;
    const tokens = Math.min(this.perMinute, last.tokens + refill);
    if (tokens < 1) return ((1 - tokens) * MINUTE_MS) / this.perMinute;
    this.#buckets.set(client, { tokens: tokens - 1, at: now });
    return 0;
  }

  refund(client: string): void {
    const bucket = this.#buckets.get(client);
    if (bucket) bucket.tokens += 1;
  }
}

/**
 * Limits failed logins without refusing a good one, whose owner may share an IP address with a
 * stranger. Only checking a signature tells the two apart, so past the limit it is still checked,
 * but in a slow lane: one at a time, with a rest as long as the work.
 */
export class FailureLimit {
  readonly #failures: RateLimit;
  #lane: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(perMinute: number) {
    this.#failures = new RateLimit(perMinute);
  }

  async attempt<T>(client: string, login: () => Promise<T>): Promise<T> {
    // Paid in advance, or attempts that run side by side would all be within the limit.
    const waitMs = this.#failures.spend(client);
    if (waitMs > 0) {
      return this.#inSlowLane(login).catch((error: unknown) => {
        throw error instanceof Refusal && error.status < 500 ? tooManyRequests(waitMs) : error;
      });
    }
    const result = await login();
    this.#failures.refund(client);
    return result;
  }

  async #inSlowLane<T>(login: () => Promise<T>): Promise<T> {
    if (this.#waiting >= MAX_WAITING) throw tooManyRequests(1_000);
    this.#waiting++;
    let startedAt = 0;
    const turn = this.#lane.then(() => {
      this.#waiting--;
      startedAt = performance.now();
      return login();
    });
    const rest = (): Promise<void> => sleep(performance.now() - startedAt);
    this.#lane = turn.then(rest, rest);
    return turn;
  }
}
