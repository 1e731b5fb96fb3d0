import { setTimeout as sleep } from "node:timers/promises";
import { numberToHex } from "viem";
import { withGenesisTransaction } from "../../chain/genesis-logs.js";
import {
  LAG_PATIENCE_MS,
  lagsBehind,
  NodeBehindError,
  type Position,
  positionOf,
  type RawBlock,
  type Requester,
} from "../../chain/lag.js";
import { LogReader } from "../../chain/log-reader.js";
import { type LogCriteria, type RawLog, readReceiptLogs } from "../../chain/receipt-logs.js";
import { messageOf } from "../../errors.js";
import type { ChainSettings } from "../app-settings.js";
import { settings } from "./settings.mjs";
import { tell } from "./tell.mjs";
import { patientTransport } from "./transport.mjs";

/** How many blocks Ponder asks the logs of at once, at most. */
export const MAX_LOG_RANGE = 10_000;

const MAX_PAUSE_MS = 500;

/** Ponder has at most 50 blocks under way. */
const REMEMBERED_BLOCKS = 256;

export interface Request {
  method: string;
  params?: unknown[];
}

type Block = RawBlock<unknown>;
type LogsFilter = LogCriteria & { fromBlock?: string; toBlock?: string; blockHash?: string };

/**
 * The node as Ponder would like it to be: it never lags, gives any range of logs whole, and stamps its
 * blocks in seconds. Ponder takes an older head for a reorganisation, caches missing logs for good, and
 * after a failure does not try the same head again.
 */
class PatientNode {
  readonly #rpc: Requester;
  readonly #logs: LogReader;
  /** The blocks that Ponder was given last, by hash. */
  readonly #given = new Map<string, { number: number; hasLogs: boolean }>();
  /** The furthest that the chain has been seen to get. */
  #reached: Position | undefined;
  /** The answer to Ponder's last poll. */
  #head: Block | undefined;
  #headRequest: Promise<Block> | undefined;

  constructor(url: string) {
    this.#rpc = patientTransport(url);
    this.#logs = new LogReader(this.#rpc, settings.logRange ?? MAX_LOG_RANGE);
  }

  async request({ method, params = [] }: Request): Promise<unknown> {
    if (method === "eth_getLogs") {
      const { fromBlock, toBlock, blockHash, ...criteria } = params[0] as LogsFilter;
      if (blockHash) return this.#insist(() => this.#readLogsOf(blockHash, criteria), this.#whenHeadMoves());
      return this.#insist(() => this.#logs.read(criteria, Number(fromBlock), Number(toBlock)));
    }
    if (!method.startsWith("eth_getBlockBy")) return this.#rpc.send(method, params);

    const [id, withTransactions] = params;
    if (id === "latest")
      return this.#give(await (withTransactions ? this.#pollHead() : this.#advance(false)));
    const isGone =
      method === "eth_getBlockByHash"
        ? this.#whenHeadMoves()
        : (head: Block) => Number(head.number) < Number(id);
    const block = await this.#insist(() => this.#readBlock(method, params), isGone);
    if (!block || !withTransactions) return block && this.#give(block);
    return this.#give(await this.#insist(() => withGenesisTransaction(this.#rpc, block)));
  }

  /** Gives `store` the logs of these blocks, a window at a time. */
  async readLogs(
    criteria: LogCriteria,
    first: number,
    last: number,
    store: (logs: RawLog[]) => Promise<void>,
  ): Promise<void> {
    let from = first;
    let windows: AsyncGenerator<RawLog[]> | undefined;
    const readNext = (): Promise<IteratorResult<RawLog[]>> => {
      windows ??= this.#logs.windows(criteria, from, last);
      return windows.next().catch((error: unknown) => {
        // A generator that has thrown is over.
        windows = undefined;
        throw error;
      });
    };
    for (let next = await this.#insist(readNext); !next.done; next = await this.#insist(readNext)) {
      const lastLog = next.value.at(-1);
      if (!lastLog) continue;
      await store(next.value);
      from = Number(lastLog.blockNumber) + 1;
    }
  }

  /** Ponder polls on a timer. While one poll waits, the others see an idle chain, and so do not pile up. */
  async #pollHead(): Promise<Block> {
    if (this.#headRequest && this.#head) return structuredClone(this.#head);
    this.#headRequest ??= this.#advance(true).finally(() => {
      this.#headRequest = undefined;
    });
    this.#head = await this.#headRequest;
    return structuredClone(this.#head);
  }

  async #advance(withTransactions: boolean): Promise<Block> {
    // The first answer would have none before it to be compared with.
    this.#reached ??= positionOf(await this.#insist(() => this.#readHead()));
    const head = await this.#insist(() => this.#readHead(withTransactions));
    this.#reached = positionOf(head);
    return head;
  }

  async #readHead(withTransactions = false): Promise<Block> {
    const known = this.#reached;
    const head = await this.#readBlock("eth_getBlockByNumber", ["latest", withTransactions]);
    if (await lagsBehind(this.#rpc, positionOf(head), known))
      throw new NodeBehindError(`it lacks block ${known?.number}`);
    return head;
  }

  async #readBlock(method: string, params: unknown[]): Promise<Block> {
    const block = (await this.#rpc.send(method, params)) as Block | null;
    if (block) return block;
    const [id] = params;
    throw new NodeBehindError(`it does not give block ${method.endsWith("Hash") ? id : Number(id) || id}`);
  }

  async #readLogsOf(blockHash: string, criteria: LogCriteria): Promise<RawLog[]> {
    const { number, hasLogs } =
      this.#given.get(blockHash) ??
      summaryOf(await this.#readBlock("eth_getBlockByHash", [blockHash, false]));
    const reply = await this.#rpc.send("eth_getLogs", [{ ...criteria, blockHash }]).catch(() => null);
    const logs =
      Array.isArray(reply) && !this.#logs.mayBeCut(reply)
        ? reply
        : await readReceiptLogs(this.#rpc, number, criteria);
    // Receipts are read by the block's number, which a reorganisation can have given to another.
    if ((hasLogs && logs.length === 0) || logs.some((log) => log.blockHash !== blockHash))
      throw new NodeBehindError(`it does not give the logs of block ${number}`);
    return logs;
  }

  /** A block that is asked for by its hash can have been replaced. Ponder then goes on from the new head. */
  #whenHeadMoves(): (head: Block) => boolean {
    const before = this.#head?.hash;
    return ({ hash }) => hash !== before;
  }

  /** Tries until `attempt` succeeds. Gives null when `isGone` says of the chain's head that it may never do so. */
  #insist<T>(attempt: () => Promise<T>): Promise<T>;
  #insist<T>(attempt: () => Promise<T>, isGone: (head: Block) => boolean): Promise<T | null>;
  async #insist<T>(attempt: () => Promise<T>, isGone?: (head: Block) => boolean): Promise<T | null> {
    const overdueAt = Date.now() + LAG_PATIENCE_MS;
    for (let pause = 50; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (Date.now() >= overdueAt) {
          tell({ type: "waiting", reason: messageOf(error) });
          if (isGone && (await this.#readHead().then(isGone, () => false))) return null;
        }
        await sleep(pause);
      }
    }
  }

  #give(block: Block): Block {
    this.#given.set(block.hash, summaryOf(block));
    const [oldest] = this.#given.keys();
    if (oldest && this.#given.size > REMEMBERED_BLOCKS) this.#given.delete(oldest);
    return { ...block, timestamp: numberToHex(positionOf(block).timestamp) };
  }
}

function summaryOf({ number, logsBloom }: Block): { number: number; hasLogs: boolean } {
  return { number: Number(number), hasLogs: /[^0x]/.test(logsBloom ?? "") };
}

const nodes = new Map<number, PatientNode>();

export function nodeOf({ id, rpcUrl }: ChainSettings): PatientNode {
  const node = nodes.get(id) ?? new PatientNode(rpcUrl);
  nodes.set(id, node);
  return node;
}
