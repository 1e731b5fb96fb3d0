import { messageOf, NamesteadError } from "../../errors";
import { count } from "../../plural";
import {
  type Item,
  itemsOf,
  type Job,
  type Limits,
  OVERHEAD_GAS,
  type Stage,
  sum,
  takeBatch,
} from "./batches";
import { affordsFullBlocks, chooseFees } from "./fees";
import { type Receipt, waitUntilIdle } from "./receipts";
import type { Call, ReadyCall, Sender } from "./sender";

/** Enough to keep blocks full, and few enough that the base fee cannot outrun what a transaction offers. */
const BLOCKS_IN_FLIGHT = 3;
/** geth's pool promises an account no more places than this. */
const MAX_IN_FLIGHT = 16;
/** More items than any transaction holds. */
const MAX_ITEMS = 2000;
/** A block takes a transaction only if its whole limit fits, so a tight one is tried first. */
const MARGINS = [1.15, 3];
/** How nodes refuse a transaction that they would take in parts. */
const TOO_BIG = /size|too (large|big)|gas limit|\bcap\b/i;

export interface SendOptions {
  /** Is given a line to show, each time that there is news. */
  onProgress?(line: string): void;
  /** Stops the sending. What the node has already taken is still mined. */
  signal?: AbortSignal;
}

export interface Sent {
  transactions: number;
  gasUsed: number;
}

/** An interrupted run may have left transactions in the pool, whose work must not be planned again. */
export async function awaitEarlierRun({ rpc, address }: Sender, { onProgress }: SendOptions): Promise<void> {
  await waitUntilIdle(rpc, address, (waiting) =>
    onProgress?.(`Waiting for ${count(waiting, "earlier transaction")} to be mined`),
  );
}

/** Sends the stages in batches, with enough of them in flight to keep blocks full. */
export async function sendStages(
  sender: Sender,
  stages: readonly Stage[],
  limits: Limits,
  options: SendOptions,
): Promise<Sent> {
  const items = itemsOf(stages);
  // Throws, before anything is sent, when the balance cannot pay for all of it.
  await chooseFees(sender.rpc, sender.address, BigInt(sum(items).gas));

  const pipeline = new Pipeline(sender, limits, items, options);
  try {
    for (const stage of stages) {
      for (const job of stage) await pipeline.send(job);
      await pipeline.drain();
    }
    return pipeline.sent;
  } catch (cause) {
    if (options.signal?.aborted || !pipeline.hasStarted) throw cause;
    throw new NamesteadError(
      `${messageOf(cause)}\nThe work is partly done. Run it again to finish the rest.`,
      {
        cause,
      },
    );
  }
}

class Pipeline {
  readonly sent: Sent = { transactions: 0, gasUsed: 0 };
  readonly #inFlight: Array<{ hash: string; items: Item[]; gas: number; gasLimit: number }> = [];
  #gasLeft: number;
  #itemsDone = 0;
  #percentShown = -1;

  constructor(
    private readonly sender: Sender,
    private readonly limits: Limits,
    private readonly items: readonly Item[],
    private readonly options: SendOptions,
  ) {
    this.#gasLeft = sum(items).gas;
  }

  get hasStarted(): boolean {
    return this.sent.transactions + this.#inFlight.length > 0;
  }

  async send(job: Job): Promise<void> {
    const room = job.inSmallBatches ? this.limits.smallBatch : this.limits.batch;
    let most = job.oneByOne ? 1 : MAX_ITEMS;
    for (let start = 0; start < job.items.length; ) {
      await this.#makeRoom();
      this.options.signal?.throwIfAborted();

      const items = takeBatch(job.items, start, most, room);
      if (await this.#broadcast(job, items)) start += items.length;
      else most = Math.ceil(items.length / 2);
    }
  }

  async drain(): Promise<void> {
    while (this.#inFlight.length > 0) await this.#confirmOldest();
  }

  /** False when the batch has to be smaller. Halving ends at the one item that is at fault, if any is. */
  async #broadcast(job: Job, items: Item[]): Promise<boolean> {
    const { gas } = sum(items);
    const call = { to: job.to, data: job.encode(items), names: items.flatMap(({ name }) => name ?? []) };
    const gasLimit = await this.#findGasLimit(call, gas);
    if (gasLimit === undefined) {
      if (items.length > 1) return false;
      // It goes alone, with the node's own estimate. That also says why an item cannot be done.
      await this.drain();
      this.#count(items, await this.sender.send(call));
      return true;
    }
    const [ready] = await this.sender.prepare([{ ...call, gasLimit: BigInt(gasLimit) }]);
    try {
      this.#inFlight.push({ hash: await this.sender.broadcast(ready as ReadyCall), items, gas, gasLimit });
      return true;
    } catch (error) {
      if (items.length > 1 && TOO_BIG.test(messageOf(error))) return false;
      throw error;
    }
  }

  /** A limit with which `call` succeeds now, or undefined. */
  async #findGasLimit(call: Call, forecast: number): Promise<number | undefined> {
    // Anvil drops a transaction that fits into a block when the one before it did not, so limits never fall.
    const floor = this.#inFlight.at(-1)?.gasLimit ?? 0;
    const limits = MARGINS.map((margin) =>
      Math.min(this.limits.batchGas, Math.max(floor, Math.ceil(margin * (forecast + OVERHEAD_GAS)))),
    );
    for (const limit of new Set(limits)) {
      if ((await this.sender.rehearse({ ...call, gasLimit: BigInt(limit) })) === undefined) return limit;
    }
    return undefined;
  }

  async #makeRoom(): Promise<void> {
    const { rpc, address } = this.sender;
    // One batch at a time fills half a block at most, which leaves the base fee where it is.
    if (!(await affordsFullBlocks(rpc, address, BigInt(this.#gasLeft)))) await this.drain();

    const isFull = (): boolean =>
      this.#inFlight.length >= MAX_IN_FLIGHT ||
      this.#inFlight.reduce((total, { gas }) => total + gas, 0) >= BLOCKS_IN_FLIGHT * this.limits.blockGas;
    while (isFull()) await this.#confirmOldest();
  }

  async #confirmOldest(): Promise<void> {
    this.options.signal?.throwIfAborted();
    const [batch] = this.#inFlight;
    if (batch) this.#count(batch.items, await this.sender.confirm(batch.hash));
    this.#inFlight.shift();
  }

  #count(items: readonly Item[], { gasUsed }: Receipt): void {
    this.sent.transactions++;
    this.sent.gasUsed += Number(gasUsed);
    this.#gasLeft -= sum(items).gas;
    this.#itemsDone += items.length;

    const percent = Math.floor((100 * this.#itemsDone) / this.items.length);
    if (percent === this.#percentShown) return;
    this.#percentShown = percent;
    const done = this.#itemsDone.toLocaleString("en-US");
    this.options.onProgress?.(`${percent}%: ${done} of ${count(this.items.length, "write")} mined`);
  }
}
