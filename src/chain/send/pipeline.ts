import { messageOf, NamesteadError } from "../../errors";
import { count } from "../../plural";
import type { Rpc } from "../rpc";
import {
  type Cost,
  fits,
  type Item,
  type Job,
  type Limits,
  OVERHEAD_GAS,
  type Stage,
  sum,
  takeBatch,
  type Work,
  workIn,
} from "./batches";
import type { Call, SizedCall } from "./call";
import { affordsFullBlocks, assertAffordable } from "./fees";
import type { Flight } from "./flight";
import type { SendOptions } from "./options";
import { isProposing } from "./proposing";
import type { Receipt } from "./receipts";
import { RefusalError } from "./refusals";
import type { Sender } from "./sender";
import { MIN_SURCHARGE, measureSurcharge, withSurcharge } from "./surcharge";
import { outlastingOutages } from "./waiting";

/** Enough to keep blocks full, and few enough that the base fee cannot outrun what a transaction offers. */
const BLOCKS_IN_FLIGHT = 3;
/** geth's pool promises an account no more places than this. */
const MAX_IN_FLIGHT = 16;
/** More items than any transaction holds. */
const MAX_ITEMS = 2000;
/** A block takes a transaction only if its whole limit fits, so a tight one is tried first. */
const MARGINS = [1.15, 3];

export interface Sent {
  transactions: number;
  gasUsed: number;
}

interface Batch extends SizedCall {
  job: Job;
  items: readonly Item[];
}

/** Sends the stages in batches, with enough of them in flight to keep blocks full. */
export async function sendStages(
  sender: Sender,
  stages: readonly Stage[],
  limits: Limits,
  options: SendOptions,
): Promise<Sent> {
  const work = workIn(stages);
  if (work.items > 0)
    await assertAffordable(sender.rpc, sender.address, BigInt(work.gas), options.maxFeePerGas);

  const pipeline = new Pipeline(sender, limits, work, options);
  try {
    for (const stage of stages) await pipeline.run(stage);
    return pipeline.sent;
  } catch (cause) {
    pipeline.abandon();
    if (options.signal?.aborted || !pipeline.hasStarted || isProposing(sender.rpc)) throw cause;
    const message = `${messageOf(cause)}\nThe work is partly done. Run it again to finish the rest.`;
    throw new NamesteadError(message, { cause });
  }
}

class Pipeline {
  readonly sent: Sent = { transactions: 0, gasUsed: 0 };
  readonly #rpc: Rpc;
  readonly #inFlight: Array<{ flight: Flight; batch: Batch }> = [];
  /** What is still to send in this stage. The rest of a batch that was cut down in flight comes back here. */
  #jobs: Job[] = [];
  /** What the node has turned out to take in one transaction, where that is less than the limits promise. */
  #tolerated: Cost = { gas: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY };
  #gasLeft: number;
  #itemsDone = 0;
  #percentShown = -1;

  constructor(
    private readonly sender: Sender,
    private readonly limits: Limits,
    private readonly work: Work,
    private readonly options: SendOptions,
  ) {
    this.#rpc = outlastingOutages(sender.rpc, options);
    this.#gasLeft = work.gas;
  }

  get hasStarted(): boolean {
    return this.sent.transactions + this.#inFlight.length > 0;
  }

  abandon(): void {
    for (const { flight } of this.#inFlight) flight.abandon();
  }

  async run(stage: Stage): Promise<void> {
    this.#jobs = [...stage];
    while (this.#jobs.length + this.#inFlight.length > 0) {
      const job = this.#jobs.shift();
      await (job ? this.#send(job) : this.#confirmOldest());
    }
  }

  async #send(job: Job): Promise<void> {
    const largest = job.oneByOne ? 1 : MAX_ITEMS;
    const unread = job.items[Symbol.iterator]();
    const ahead: Item[] = [];
    let [unsentGas, surcharge, most] = [sum(job.items).gas, 1, largest];
    while (topUp(ahead, unread, largest) > 0) {
      await this.#makeRoom();
      this.options.signal?.throwIfAborted();

      const items = takeBatch(withSurcharge(ahead.slice(0, most), surcharge), this.#roomFor(job));
      if (await this.#launch(job, items)) {
        unsentGas -= sum(ahead.splice(0, items.length)).gas;
        continue;
      }
      // Where a chain charges more than the forecast, a smaller batch would be just as short of gas.
      const measured = await measureSurcharge(this.sender, job, ahead.slice(0, items.length), this.limits);
      if (measured > surcharge * MIN_SURCHARGE) {
        this.#gasLeft += Math.ceil(unsentGas * (measured - surcharge));
        [surcharge, most] = [measured, largest];
      } else most = Math.ceil(items.length / 2);
    }
  }

  #roomFor({ inSmallBatches }: Job): Cost {
    const { gas, bytes } = inSmallBatches ? this.limits.smallBatch : this.limits.batch;
    return { gas: Math.min(gas, this.#tolerated.gas), bytes: Math.min(bytes, this.#tolerated.bytes) };
  }

  /** False when the batch has to be smaller. Halving ends at the one item that is at fault, if any is. */
  async #launch(job: Job, items: Item[]): Promise<boolean> {
    // Anvil drops a transaction that fits into a block when the one before it did not, so limits never fall.
    const before = this.#inFlight.at(-1)?.batch;
    const floor = before && fits(sum(before.items), this.#tolerated) ? Number(before.gasLimit) : 0;
    const batch = await this.#assemble(job, items, floor);
    if (!batch) {
      if (items.length > 1) return false;
      // It goes alone, with the node's own estimate. That also says why an item cannot be done.
      await this.#drain();
      this.#count(items, await this.sender.send(callOf(job, items), this.options));
      return true;
    }
    try {
      this.#inFlight.push({ flight: await this.sender.launch(batch, this.options), batch });
      return true;
    } catch (error) {
      if (!(error instanceof RefusalError && error.isAboutSize) || (items.length === 1 && !before))
        throw error;
      this.options.onProgress?.(`The node says "${error.said}", so batches get smaller`);
      this.#blame(items);
      await this.#drain();
      return false;
    }
  }

  /** The items as one call, with a gas limit at which it succeeds now. Undefined when there is none. */
  async #assemble(job: Job, items: readonly Item[], floor = 0): Promise<Batch | undefined> {
    const call = callOf(job, items);
    const limits = MARGINS.map((margin) =>
      Math.min(this.limits.batchGas, Math.max(floor, Math.ceil(margin * (sum(items).gas + OVERHEAD_GAS)))),
    );
    for (const limit of new Set(limits)) {
      const sized = { ...call, gasLimit: BigInt(limit) };
      if ((await this.sender.rehearse(sized, this.#rpc)) !== undefined) continue;

      const refit = async (): Promise<Batch | undefined> => {
        const part = takeBatch(items, this.#tolerated);
        return part.length < items.length ? this.#assemble(job, part) : undefined;
      };
      return { ...sized, job, items, batch: { blame: () => this.#blame(items), refit } };
    }
    return undefined;
  }

  #blame(items: readonly Item[]): void {
    const cost = sum(items);
    if (items.length > 1 && fits(cost, this.#tolerated))
      this.#tolerated = { gas: Math.ceil(cost.gas / 2), bytes: Math.ceil(cost.bytes / 2) };
  }

  async #makeRoom(): Promise<void> {
    const { sender, limits, options } = this;
    // One batch at a time fills half a block at most, which leaves the base fee where it is.
    if (!(await affordsFullBlocks(this.#rpc, sender.address, BigInt(this.#gasLeft), options.maxFeePerGas)))
      await this.#drain();

    const isFull = (): boolean =>
      this.#inFlight.length >= MAX_IN_FLIGHT ||
      sum(this.#inFlight.flatMap(({ batch }) => batch.items)).gas >= BLOCKS_IN_FLIGHT * limits.blockGas;
    while (isFull() || this.#inFlight[0]?.flight.isOver) await this.#confirmOldest();
  }

  async #drain(): Promise<void> {
    while (this.#inFlight.length > 0) await this.#confirmOldest();
  }

  async #confirmOldest(): Promise<void> {
    this.options.signal?.throwIfAborted();
    const [oldest] = this.#inFlight;
    if (!oldest) return;

    const { receipt, call } = await oldest.flight.mined();
    const { job, items } = call as Batch;
    this.#inFlight.shift();
    this.#count(items, receipt);
    if (items.length < oldest.batch.items.length)
      this.#jobs.push({ ...job, items: oldest.batch.items.slice(items.length) });
  }

  #count(items: readonly Item[], { gasUsed }: Receipt): void {
    this.sent.transactions++;
    this.sent.gasUsed += Number(gasUsed);
    this.#gasLeft -= sum(items).gas;
    this.#itemsDone += items.length;

    const percent = Math.floor((100 * this.#itemsDone) / this.work.items);
    if (percent === this.#percentShown) return;
    this.#percentShown = percent;
    const done = this.#itemsDone.toLocaleString("en-US");
    const state = isProposing(this.sender.rpc) ? "checked" : "mined";
    this.options.onProgress?.(`${percent}%: ${done} of ${count(this.work.items, "write")} ${state}`);
  }
}

/** Reads on until `items` has `length` of them, and returns how many it has. */
function topUp(items: Item[], unread: Iterator<Item>, length: number): number {
  while (items.length < length) {
    const next = unread.next();
    if (next.done) break;
    items.push(next.value);
  }
  return items.length;
}

const callOf = (job: Job, items: readonly Item[]): Call => ({
  to: job.to,
  data: job.encode(items),
  names: items.flatMap(({ name }) => name ?? []),
});
