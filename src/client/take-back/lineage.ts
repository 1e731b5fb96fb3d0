import { ZeroAddress, ZeroHash } from "ethers";
import { childNode, labelhash, labelsOf, ROOT_NODE } from "../../names/hash";
import type { Context } from "../context";
import type { Subnode } from "../survey/assigned-nodes";
import { addressIn, askRegistry, type Holding } from "../survey/holdings";

/** A name on the way down from the root, with its whole entry in the registry. */
export interface Link extends Subnode, Holding {
  name: string;
  node: string;
  ttl: bigint;
  /** False for a name that was never written here, and for one that only an old registry has. */
  hasRecord: boolean;
}

/** The root, each name above `name`, and last `name` itself. */
export async function readLineage(context: Context, name: string): Promise<Link[]> {
  let above = { name: "", node: ROOT_NODE, parent: ROOT_NODE, labelhash: ZeroHash };
  const places = [above];
  for (const label of labelsOf(name).reverse()) {
    const hash = labelhash(label);
    const full = above.name ? `${label}.${above.name}` : label;
    above = { name: full, node: childNode(above.node, hash), parent: above.node, labelhash: hash };
    places.push(above);
  }

  const nodes = places.map(({ node }) => node);
  const [owners, resolvers, ttls, records] = await Promise.all([
    askRegistry(context, "owner", nodes),
    askRegistry(context, "resolver", nodes),
    askRegistry(context, "ttl", nodes),
    askRegistry(context, "recordExists", nodes),
  ]);
  return places.map((place, index) => ({
    ...place,
    owner: addressIn(owners[index]),
    resolver: addressIn(resolvers[index]),
    ttl: BigInt(ttls[index] ?? 0),
    hasRecord: records[index] !== ZeroHash,
  }));
}

export const isOnlyInOldRegistry = ({ owner, hasRecord }: Link): boolean =>
  owner !== ZeroAddress && !hasRecord;
