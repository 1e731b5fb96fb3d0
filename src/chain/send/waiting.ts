import { messageOf, NamesteadError } from "../../errors";
import { isOutage } from "../node";
import type { Rpc } from "../rpc";
import { sleep } from "../wait";
import type { SendOptions } from "./options";

const FIRST_WORD_MS = 5_000;
const NEXT_WORD_MS = 15_000;
const PATIENCE_MINUTES = 5;
/** Long enough for a node to restart. */
const OUTAGE_MINUTES = 1;

/** A wait that says what it is for, and ends with the cause when it has lasted too long. */
export class Wait {
  #since = Date.now();
  #nextWord = this.#since + FIRST_WORD_MS;
  #pause = 5;

  constructor(
    private readonly subject: string,
    private readonly options: SendOptions,
    private readonly minutes = PATIENCE_MINUTES,
  ) {}

  /** Lets a moment pass: at first a short one. `advice` ends the error that gives up. */
  async pause(cause: string, advice: string): Promise<void> {
    this.options.signal?.throwIfAborted();
    const now = Date.now();
    if (now - this.#since >= this.minutes * 60_000)
      throw new NamesteadError(`Gave up on ${this.subject} after ${this.minutes} min: ${cause}. ${advice}`);
    if (now >= this.#nextWord) this.say(`Waiting for ${this.subject}: ${cause}`);

    await sleep(this.#pause);
    this.#pause = Math.min(2 * this.#pause, now - this.#since < FIRST_WORD_MS ? 100 : 500);
  }

  say(line: string): void {
    this.options.onProgress?.(line);
    this.#nextWord = Date.now() + NEXT_WORD_MS;
  }

  /** Starts the clock again, since something has moved. */
  renew(): void {
    this.#since = Date.now();
  }
}

/** Says what `work` waits for, when that is up to somebody else. */
export async function aloud<T>(subject: string, { onProgress }: SendOptions, work: Promise<T>): Promise<T> {
  const timer = setInterval(() => onProgress?.(`Waiting for ${subject}`), FIRST_WORD_MS);
  return work.finally(() => clearInterval(timer));
}

/** For reading while work is half done, which a node's restart should not end. */
export function outlastingOutages(rpc: Rpc, options: SendOptions): Rpc {
  return {
    ...rpc,
    async send(method, params) {
      for (let wait: Wait | undefined; ; ) {
        try {
          return await rpc.send(method, params);
        } catch (error) {
          if (!isOutage(error)) throw error;
          wait ??= new Wait("the node", options, OUTAGE_MINUTES);
          await wait.pause(messageOf(error).replace(/\.$/, ""), "What it has taken may still be mined.");
        }
      }
    },
  };
}
