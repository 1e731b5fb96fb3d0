import { NamesteadError } from "../errors";
import { readGenesisLogs } from "./genesis-logs";
import { NodeBehindError, outwaitLag, type Requester, readHeadNumber, toBlockTag } from "./lag";
import { type LogCriteria, type RawLog, readReceiptLogs } from "./receipt-logs";
import { nodeMessageOf } from "./rpc";

const REGROW_AFTER = 8;

/** About what a log takes in JSON besides its data. */
const LOG_OVERHEAD_BYTES = 600;

/** What the logs of a window should come to. A few dense blocks fit, which saves reading their receipts. */
export const WINDOW_BYTES = 3_000_000;
const FIRST_WINDOW_BLOCKS = 16;
const MAX_WINDOW_GROWTH = 4;

/** The logs of some blocks, of which `to` is the last. */
interface Range {
  logs: RawLog[];
  to: number;
}

const blockOf = ({ blockNumber }: RawLog): number => Number(blockNumber);

const bytesOf = (logs: readonly RawLog[]): number =>
  logs.reduce((sum, { data }) => sum + data.length + LOG_OVERHEAD_BYTES, 0);

/**
 * Reads logs without missing any. A reply may be only the start of the answer, with no error:
 * Nethermind stops at a count, a size or a time, and it and Besu stop at their own head when they lag.
 */
export class LogReader {
  #span: number;
  #successes = 0;
  /** The most that one reply has held. The node's caps are no lower. */
  readonly #largest = { logs: 0, bytes: 0 };

  /** `widest` is the most blocks to ask for at once. */
  constructor(
    private readonly rpc: Requester,
    private readonly widest: number,
  ) {
    this.#span = widest;
  }

  /** The logs of these blocks, in order. */
  async read(criteria: LogCriteria, first: number, last: number): Promise<RawLog[]> {
    const pages: RawLog[][] = [];
    for (let from = first; from <= last; ) {
      const { logs, to } = await this.#readSome(criteria, from, last);
      pages.push(logs);
      from = to + 1;
    }
    if (first === 0) pages.unshift(await readGenesisLogs(this.rpc, criteria));
    return pages.flat();
  }

  /** The same logs, a window of blocks at a time. How dense they were in one window sets the width of the next. */
  async *windows(criteria: LogCriteria, first: number, last: number): AsyncGenerator<RawLog[]> {
    if (first === 0) yield await readGenesisLogs(this.rpc, criteria);
    for (let from = first, blocks = FIRST_WINDOW_BLOCKS; from <= last; ) {
      const { logs, to } = await this.#readSome(criteria, from, Math.min(from + blocks - 1, last));
      blocks = Math.ceil((to - from + 1) * Math.min(WINDOW_BYTES / bytesOf(logs), MAX_WINDOW_GROWTH));
      from = to + 1;
      yield logs;
    }
  }

  /** Takes note of a reply, and says whether a cap can have ended it. */
  mayBeCut(reply: RawLog[]): boolean {
    const largest = this.#largest;
    const bytes = bytesOf(reply);
    largest.logs = Math.max(largest.logs, reply.length);
    largest.bytes = Math.max(largest.bytes, bytes);
    return reply.length > 0 && (reply.length === largest.logs || 2 * bytes > largest.bytes);
  }

  /** The logs of one block or more, from `from` on. Each node words its caps in its own way, so any refusal halves the range. */
  async #readSome(criteria: LogCriteria, from: number, last: number): Promise<Range> {
    for (;;) {
      const to = Math.min(from + this.#span - 1, last);
      try {
        const range = await this.#readRange(criteria, from, to);
        // A cap on results binds only where logs are dense.
        if (++this.#successes % REGROW_AFTER === 0) this.#span = Math.min(this.#span * 2, this.widest);
        return range;
      } catch (error) {
        if (error instanceof NodeBehindError) throw error;
        // geth and Reth refuse blocks that they lack.
        await this.#waitFor(to);
        if (from === to) return { logs: await this.#readRefused(criteria, from, error), to };
        this.#span = Math.min(this.#span, Math.ceil((to - from + 1) / 2));
      }
    }
  }

  /** Asks again from the last block of each reply, until a reply brings nothing new, or cut ones have filled a window. */
  async #readRange(criteria: LogCriteria, first: number, to: number): Promise<Range> {
    const pages: RawLog[][] = [];
    let from = first;
    let reply = await this.#ask(criteria, from, to);
    for (;;) {
      const lastLog = reply.at(-1);
      if (lastLog) from = blockOf(lastLog);
      const tail = reply.filter((log) => blockOf(log) === from);
      pages.push(reply.slice(0, reply.length - tail.length));

      await this.#waitFor(to);
      reply = await this.#ask(criteria, from, to, tail.length);
      if (reply.length > tail.length) {
        if (bytesOf(pages.flat()) < WINDOW_BYTES) continue;
        return { logs: pages.flat(), to: from - 1 };
      }
      if (!this.mayBeCut(reply)) return { logs: [...pages, reply].flat(), to };

      pages.push(await readReceiptLogs(this.rpc, from, criteria));
      if (++from > to) return { logs: pages.flat(), to };
      reply = await this.#ask(criteria, from, to);
    }
  }

  async #ask(criteria: LogCriteria, from: number, to: number, atLeast = 0): Promise<RawLog[]> {
    const filter = { ...criteria, fromBlock: toBlockTag(from), toBlock: toBlockTag(to) };
    const reply = await outwaitLag(async () => {
      const logs = (await this.rpc.send("eth_getLogs", [filter])) as RawLog[] | null;
      return logs && logs.length >= atLeast ? logs : undefined;
    }, `it does not give all the logs of block ${from}`);
    this.mayBeCut(reply);
    return reply;
  }

  /** One block can hold more logs than the node gives at once. */
  #readRefused(criteria: LogCriteria, block: number, refusal: unknown): Promise<RawLog[]> {
    return readReceiptLogs(this.rpc, block, criteria).catch(() => {
      throw new NamesteadError(
        `The node does not give the logs of block ${block}: ${nodeMessageOf(refusal)}. Use a node that keeps the receipts of that block.`,
      );
    });
  }

  async #waitFor(block: number): Promise<void> {
    await outwaitLag(
      async () => (await readHeadNumber(this.rpc)) >= block || undefined,
      `it lacks block ${block}`,
    );
  }
}
