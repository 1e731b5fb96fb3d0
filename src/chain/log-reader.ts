import { NamesteadError } from "../errors";
import { readGenesisLogs } from "./genesis-logs";
import { NodeBehindError, outwaitLag, type Requester, readHeadNumber, toBlockTag } from "./lag";
import { type LogCriteria, type RawLog, readReceiptLogs } from "./receipt-logs";
import { nodeMessageOf } from "./rpc";

const REGROW_AFTER = 8;

/** About what a log takes in JSON besides its data. */
const LOG_OVERHEAD_BYTES = 600;

const blockOf = ({ blockNumber }: RawLog): number => Number(blockNumber);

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

  /** The logs of these blocks, in order. Each node words its caps in its own way, so any refusal halves the range. */
  async read(criteria: LogCriteria, first: number, last: number): Promise<RawLog[]> {
    const pages: RawLog[][] = [];
    for (let from = first; from <= last; ) {
      const to = Math.min(from + this.#span - 1, last);
      try {
        pages.push(await this.#readRange(criteria, from, to));
        // A cap on results binds only where logs are dense.
        if (++this.#successes % REGROW_AFTER === 0) this.#span = Math.min(this.#span * 2, this.widest);
      } catch (error) {
        if (error instanceof NodeBehindError) throw error;
        // geth and Reth refuse blocks that they lack.
        await this.#waitFor(to);
        if (from < to) {
          this.#span = Math.min(this.#span, Math.ceil((to - from + 1) / 2));
          continue;
        }
        pages.push(await this.#readRefused(criteria, from, error));
      }
      from = to + 1;
    }
    if (first === 0) pages.unshift(await readGenesisLogs(this.rpc, criteria));
    return pages.flat();
  }

  /** Takes note of a reply, and says whether a cap can have ended it. */
  mayBeCut(reply: RawLog[]): boolean {
    const largest = this.#largest;
    const bytes = reply.reduce((sum, { data }) => sum + data.length + LOG_OVERHEAD_BYTES, 0);
    largest.logs = Math.max(largest.logs, reply.length);
    largest.bytes = Math.max(largest.bytes, bytes);
    return reply.length > 0 && (reply.length === largest.logs || 2 * bytes > largest.bytes);
  }

  /** Asks again from the last block of each reply, until a reply brings nothing new. */
  async #readRange(criteria: LogCriteria, first: number, to: number): Promise<RawLog[]> {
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
      if (reply.length > tail.length) continue;
      if (!this.mayBeCut(reply)) return [...pages, reply].flat();

      pages.push(await readReceiptLogs(this.rpc, from, criteria));
      if (++from > to) return pages.flat();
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
