import { hasGoneBack, positionOf, type RawBlock, readKnownBlock, toBlockTag } from "../chain/lag";
import type { Rpc } from "../chain/rpc";

/** Ponder undoes a reorganisation of this many blocks. It takes older ones for final, and caches them. */
export const FINALITY_DEPTH = 30;

/** A block that Ponder takes for final. Once the chain lacks it, the index and the RPC cache are void. */
export interface Landmark {
  number: number;
  hash: string;
  /** In seconds. Earlier releases did not keep it. */
  timestamp?: number;
}

export async function newLandmark(rpc: Rpc, head: number): Promise<Landmark> {
  const block = await readKnownBlock(rpc, Math.max(head - FINALITY_DEPTH, 0));
  return { ...positionOf(block), hash: block.hash };
}

/** Whether `next` is the better one to keep, of two landmarks on one chain. */
export const supersedes = (next: Landmark, known: Landmark): boolean =>
  next.number > known.number || (next.number === known.number && known.timestamp === undefined);

/** Throws when the node is too far behind to tell. */
export async function isOnChain(rpc: Rpc, landmark: Landmark): Promise<boolean> {
  const { number, hash } = landmark;
  const block = (await rpc.send("eth_getBlockByNumber", [toBlockTag(number), false])) as RawBlock | null;
  if (block) return block.hash === hash;
  if (await hasGoneBack(rpc, positionOf(await readKnownBlock(rpc, "latest")), landmark)) return false;
  return (await readKnownBlock(rpc, number)).hash === hash;
}
