import { toQuantity } from "ethers";
import type { Fault, Json } from "./proxy";

type Send = (method: string, params: unknown[]) => Promise<Json>;

const isHeadTag = (param: unknown) => param === "latest" || param === "pending";

/** A node that has the chain up to block `head`, and answers about later blocks as Besu does. */
export const stuckAt =
  (head: number, upstream: { send: Send }): Fault =>
  async ({ method, params }, forward) => {
    const tag = toQuantity(head);
    if (method === "eth_blockNumber") return { result: tag };
    if (/^(hardhat|anvil)_/.test(method)) return { error: { code: -32601, message: "Method not found" } };
    if (params?.some(isHeadTag))
      return {
        result: await upstream.send(
          method,
          params.map((param) => (isHeadTag(param) ? tag : param)),
        ),
      };

    const reply = await forward();
    const isKnown = (item: Json) => !(Number(item?.blockNumber ?? item?.number) > head);
    if (method === "eth_getLogs") return { result: reply.result.filter(isKnown) };
    return [reply.result].flat().every(isKnown) ? reply : { result: null };
  };

/** Nethermind with `EnableLogsStreamMode`: a reply ends at `logs` logs or `bytes` bytes, without an error. */
export const cuttingLogs =
  ({ logs = Number.POSITIVE_INFINITY, bytes = Number.POSITIVE_INFINITY }): Fault =>
  async ({ method }, forward) => {
    const reply = await forward();
    if (method !== "eth_getLogs" || !reply.result) return reply;
    let size = 0;
    const fits = (log: Json) => {
      size += JSON.stringify(log).length;
      return size <= bytes;
    };
    return { result: reply.result.slice(0, logs).filter(fits) };
  };
