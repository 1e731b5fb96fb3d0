import { setTimeout as sleep } from "node:timers/promises";
import { BaseError, HttpRequestError, http, TimeoutError } from "viem";
import type { Requester } from "../../chain/lag.js";

const MAX_PAUSE_MS = 2000;

/** A larger reply for a range of blocks is dropped, as if the node had refused it. */
const MAX_RANGE_BYTES = 24 * 2 ** 20;

/** JSON-RPC that waits out outages and rate limits. Its errors do not hold the URL, which may be secret. */
export function patientTransport(url: string): Requester {
  const connect = (maxResponseBodySize: number | false) =>
    http(url, { retryCount: 0, timeout: 30_000, maxResponseBodySize })({});
  const [whole, limited] = [connect(false), connect(MAX_RANGE_BYTES)];
  return {
    async send(method, params) {
      const { fromBlock, toBlock } = (params[0] ?? {}) as { fromBlock?: string; toBlock?: string };
      const { request } = fromBlock === toBlock ? whole : limited;
      const canAskForLess = fromBlock !== toBlock || method === "eth_getBlockReceipts";
      for (let pause = 100; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
        try {
          return await request({ method, params });
        } catch (error) {
          const failure = classify(error);
          if (failure === "refused" || (failure === "overloaded" && canAskForLess)) {
            throw new Error(
              `The node refused ${method}: ${error instanceof BaseError ? error.details : "no reason given"}`,
            );
          }
          await sleep(pause * (0.5 + Math.random()));
        }
      }
    },
  };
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
