import { id, ZeroHash } from "ethers";
import type { Context } from "../context";
import { addressIn } from "./holdings";
import { publicResolverLogs, readLogsAbout } from "./logs-about";

const APPROVED = id("Approved(address,bytes32,address,bool)");

/** `delegate` may write the records of `node` whenever `owner` holds it. Addresses are in lowercase. */
export interface Delegation {
  node: string;
  owner: string;
  delegate: string;
}

/** The approvals for `nodes` in the PublicResolver that have not been withdrawn, whoever gave them. */
export async function readDelegations(context: Context, nodes: readonly string[]): Promise<Delegation[]> {
  const standing = new Map<string, Delegation>();
  for (const { topics, data } of await readLogsAbout(
    context,
    publicResolverLogs(context),
    [APPROVED],
    nodes,
  )) {
    const [, node = ZeroHash, delegate, approved] = topics;
    const key = [node, data, delegate].join();
    if (approved === ZeroHash) standing.delete(key);
    else standing.set(key, { node, owner: addressIn(data), delegate: addressIn(delegate) });
  }
  return [...standing.values()];
}
