import { toQuantity } from "ethers";
import { type Rpc, readBlock } from "../chain/rpc";
import { NamesteadError } from "../errors";

/** Ponder undoes a reorganisation of this many blocks. It takes older ones for final, and caches them. */
export const FINALITY_DEPTH = 30;

/** A block that Ponder takes for final. Once the chain lacks it, the index and the RPC cache are void. */
export interface Landmark {
  number: number;
  hash: string;
}

export async function newLandmark(rpc: Rpc, head: number): Promise<Landmark> {
  const { number, hash } = await readBlock(rpc, Math.max(head - FINALITY_DEPTH, 0));
  return { number, hash };
}

export async function isOnChain(rpc: Rpc, { number, hash }: Landmark): Promise<boolean> {
  const block = (await rpc.send("eth_getBlockByNumber", [toQuantity(number), false])) as {
    hash: string;
  } | null;
  if (!block && (await rpc.send("eth_syncing", []).catch(() => false)))
    throw new NamesteadError("The node is syncing.");
  return block?.hash === hash;
}
