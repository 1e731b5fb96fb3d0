import { getAddress, ZeroAddress } from "ethers";
import type { Context } from "../context";
import { readLevelsBeneath, type Subnode } from "./assigned-nodes";
import { addressIn, askRegistry, type Holding } from "./holdings";
import { learnNamesBeneath, type Names } from "./known-labels";

/** A node that was once assigned beneath a name, as it is now. */
export interface Subname extends Subnode, Holding {
  node: string;
  /** 0 for a child. */
  level: number;
}

export interface ListedName {
  /** A label that is unknown is written `[labelhash]`. */
  name: string;
  owner: string | null;
  resolver: string | null;
  /** In seconds, for a name that has an expiry of its own. */
  expiry?: number;
  wrapped?: boolean;
  /** For a name that has expired. One that has lapsed has no owner. */
  state?: "grace" | "lapsed";
}

/** A name without an owner goes on resolving for as long as it has a resolver. */
export const stands = ({ owner, resolver }: Holding): boolean =>
  owner !== ZeroAddress || resolver !== ZeroAddress;

export const addressOrNull = (address: string): string | null =>
  address === ZeroAddress ? null : getAddress(address);

export const listed = (name: string, { owner, resolver }: Holding): ListedName => ({
  name,
  owner: addressOrNull(owner),
  resolver: addressOrNull(resolver),
});

/** Every node that was ever assigned beneath `tops`, parents first. No top may be beneath another. */
export async function readSubnames(context: Context, tops: readonly string[]): Promise<Subname[]> {
  const subnodes = (await readLevelsBeneath(context, tops)).flatMap((tree, level) =>
    [...tree].map(([node, subnode]) => ({ node, level, ...subnode })),
  );
  const nodes = subnodes.map(({ node }) => node);
  const [owners, resolvers] = await Promise.all([
    askRegistry(context, "owner", nodes),
    askRegistry(context, "resolver", nodes),
  ]);
  return subnodes.map((subnode, index) => ({
    ...subnode,
    owner: addressIn(owners[index]),
    resolver: addressIn(resolvers[index]),
  }));
}

/** The chosen subnames, and those that lie between them and the top. */
export function withAncestors(
  subnames: readonly Subname[],
  isChosen: (subname: Subname) => boolean,
): Subname[] {
  const kept = new Set<string>();
  for (const subname of subnames.toReversed())
    if (kept.has(subname.node) || isChosen(subname)) kept.add(subname.node).add(subname.parent);
  return subnames.filter(({ node }) => kept.has(node));
}

/** The chosen subnames of `tops` with their names, parents first. */
export async function listChosen(
  context: Context,
  tops: Names,
  subnames: readonly Subname[],
  isChosen: (subname: Subname) => boolean,
): Promise<Array<Subname & { name: string }>> {
  const tree = new Map(withAncestors(subnames, isChosen).map((subname) => [subname.node, subname]));
  const nameOf = await learnNamesBeneath(context, tops, tree);
  return subnames.filter(isChosen).map((subname) => ({ ...subname, name: nameOf(subname.node) }));
}
