import { setTimeout as sleep } from "node:timers/promises";
import { BaseError, HttpRequestError, http, numberToHex, TimeoutError } from "viem";
import { inSeconds } from "../../chain/time.js";
import type { ChainSettings } from "../app-settings.js";
import { settings } from "./settings.mjs";

/** How many blocks Ponder asks the logs of at once, at most. */
export const MAX_LOG_RANGE = 10_000;

const REGROW_AFTER = 20;
const MAX_PAUSE_MS = 2000;

export interface Request {
  method: string;
  params?: unknown[];
}

type LogsFilter = { fromBlock?: string; toBlock?: string };

/**
 * The node as Ponder would like it to be. It waits out outages and rate limits, takes any range of
 * logs, and stamps its blocks in seconds. Its errors do not hold the URL, which may be secret.
 */
class PatientNode {
  readonly #send: (request: Request) => Promise<unknown>;
  readonly #widest = settings.logRange ?? MAX_LOG_RANGE;
  #range = this.#widest;
  #successes = 0;
  #lastHead: unknown;
  #headRequest: Promise<unknown> | undefined;

  constructor(url: string) {
    const { request } = http(url, { retryCount: 0, timeout: 30_000, maxResponseBodySize: false })({});
    this.#send = request as (request: Request) => Promise<unknown>;
  }

  async request(request: Request): Promise<unknown> {
    const [first, second] = request.params ?? [];
    const { fromBlock, toBlock } = (first ?? {}) as LogsFilter;
    if (request.method === "eth_getLogs" && fromBlock && toBlock)
      return this.#logs(first as LogsFilter, Number(fromBlock), Number(toBlock));
    if (request.method === "eth_getBlockByNumber" && first === "latest" && second === true)
      return this.#head(request);
    return this.#patiently(request);
  }

  /** Ponder polls on a timer. While one poll waits, the others see an idle chain, and so do not pile up. */
  async #head(request: Request): Promise<unknown> {
    if (this.#headRequest && this.#lastHead) return structuredClone(this.#lastHead);
    this.#headRequest ??= this.#patiently(request).finally(() => {
      this.#headRequest = undefined;
    });
    this.#lastHead = await this.#headRequest;
    return structuredClone(this.#lastHead);
  }

  /** Each node words its cap in its own way, so any refusal halves the range. */
  async #logs(filter: LogsFilter, first: number, last: number): Promise<unknown[]> {
    const pages: unknown[][] = [];
    for (let from = first; from <= last; ) {
      const to = Math.min(from + this.#range - 1, last);
      const request = {
        method: "eth_getLogs",
        params: [{ ...filter, fromBlock: numberToHex(from), toBlock: numberToHex(to) }],
      };
      try {
        pages.push((await this.#patiently(request, from < to)) as unknown[]);
        from = to + 1;
        // A cap on results binds only where logs are dense.
        if (++this.#successes % REGROW_AFTER === 0) this.#range = Math.min(this.#range * 2, this.#widest);
      } catch (error) {
        if (from === to) throw error;
        this.#range = Math.min(this.#range, Math.ceil((to - from + 1) / 2));
      }
    }
    return pages.flat();
  }

  async #patiently(request: Request, canAskForLess = false): Promise<unknown> {
    for (let pause = 100; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      try {
        const result = await this.#send(request);
        return request.method.startsWith("eth_getBlockBy") ? withSeconds(result) : result;
      } catch (error) {
        const failure = classify(error);
        if (failure === "refused" || (failure === "overloaded" && canAskForLess)) {
          throw new Error(
            `The node refused ${request.method}: ${error instanceof BaseError ? error.details : "no reason given"}`,
          );
        }
        await sleep(pause * (0.5 + Math.random()));
      }
    }
  }
}

function classify(error: unknown): "away" | "overloaded" | "refused" {
  if (error instanceof TimeoutError) return "overloaded";
  if (error instanceof HttpRequestError) {
    if (error.status === undefined || error.status === 429) return "away";
    return error.status >= 500 ? "overloaded" : "refused";
  }
  const { code, details = "" } = error as { code?: number; details?: string };
  return code === 429 || /rate.?limit|too many requests/i.test(details) ? "away" : "refused";
}

function withSeconds(block: unknown): unknown {
  const { timestamp } = (block ?? {}) as { timestamp?: string };
  return timestamp ? { ...(block as object), timestamp: numberToHex(inSeconds(BigInt(timestamp))) } : block;
}

const nodes = new Map<number, PatientNode>();

export function nodeOf({ id, rpcUrl }: ChainSettings): PatientNode {
  const node = nodes.get(id) ?? new PatientNode(rpcUrl);
  nodes.set(id, node);
  return node;
}
