import { id, ZeroAddress } from "ethers";
import { readLogs } from "../../chain/logs";
import { childNode } from "../../names/hash";
import type { Context } from "../context";
import { addressIn } from "./holdings";
import { readMany } from "./read-many";

const NEW_OWNER = id("NewOwner(bytes32,bytes32,address)");
const OLD = id("old()").slice(0, 10);

export interface Subnode {
  parent: string;
  labelhash: string;
}

/** Every node that was ever assigned, oldest first. */
export type Tree = Map<string, Subnode>;

/** The nodes in the logs of a registry, and of those that it falls back to. */
export async function readTree(context: Context, registry: string, fromBlock = 0): Promise<Tree> {
  const [answer] = await readMany(context, [{ to: registry, data: OLD, mayFail: true }]);
  const older = answer?.length === 66 ? addressIn(answer) : ZeroAddress;
  const tree: Tree = older === ZeroAddress ? new Map() : await readTree(context, older);

  for (const { topics } of await readLogs(context.rpc, {
    address: registry,
    topics: [NEW_OWNER],
    fromBlock,
  })) {
    const [, parent, labelhash] = topics;
    if (parent && labelhash) tree.set(childNode(parent, labelhash), { parent, labelhash });
  }
  return tree;
}
