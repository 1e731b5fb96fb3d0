import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../contracts";
import type { Cost, Item, Job } from "./batches";

/** One write to the registry or the resolver that fills a new slot, or changes a used one. */
export const FILL_SLOT: Cost = { gas: 30_000, bytes: 256 };
export const CHANGE_SLOT: Cost = { gas: 11_000, bytes: 192 };

/** One call to a contract. It is encoded only when its batch is due, so that sending starts at once. */
export interface CallItem extends Item {
  data(): string;
}

/** Calls for a contract's own `multicall`. A lone call goes as it is, so a resolver without one works too. */
export function together(calls: readonly string[]): Hex {
  if (calls.length === 1) return calls[0] as Hex;
  return encodeFunctionData({ abi: abis.ENSRegistry, functionName: "multicall", args: [calls as Hex[]] });
}

export function multicallJob(to: string, items: readonly CallItem[]): Job<CallItem> {
  return { to, items, inSmallBatches: true, encode: (batch) => together(batch.map(({ data }) => data())) };
}
