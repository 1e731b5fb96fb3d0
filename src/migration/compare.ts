import { ZeroHash } from "ethers";
import type { Context } from "../client/context";
import { readTree, type Subnode, type Tree } from "../client/survey/assigned-nodes";
import { addressIn, askRegistry } from "../client/survey/holdings";
import { IN_MEMORY, keysOf } from "../scratch/table";
import { findStrangers, type StrangersName } from "./strangers";

export const FIELDS = ["owner", "resolver", "ttl"] as const;

/** A name's entry in one registry. Addresses are in lowercase. */
export type Entry = Record<(typeof FIELDS)[number], string>;

export interface Comparison extends Subnode {
  node: string;
  old: Entry;
  /** Undefined while the new registry has no record of its own. */
  copy: Entry | undefined;
}

export interface Survey {
  tree: Tree;
  /** Every name for which the old registry holds anything, oldest first, but for strangers' names. */
  names: Comparison[];
  strangers: StrangersName[];
}

/** Finds every name in the old registry's logs, and reads it from both registries. */
export async function compareRegistries(
  context: Context,
  oldRegistry: string,
  words?: readonly string[],
): Promise<Survey> {
  const tree = await readTree(context, oldRegistry, 0, IN_MEMORY);
  const old = await readEntries(context, [...keysOf(tree)], oldRegistry);
  const live = [...old].filter(([, entry]) => FIELDS.some((field) => BigInt(entry[field]) !== 0n));

  // The new registry's other getters fall back to the old one, so they cannot tell what was copied.
  const nodes = live.map(([node]) => node);
  const exists = await askRegistry(context, "recordExists", nodes);
  const copies = await readEntries(
    context,
    nodes.filter((_, index) => exists[index] !== ZeroHash),
  );
  const names = live.map(([node, entry]) => ({
    ...(tree.get(node) as Subnode),
    node,
    old: entry,
    copy: copies.get(node),
  }));

  // Read last, so that the history covers every entry above.
  const strangers = await findStrangers(context, words);
  const standing = new Set(strangers.standing.map(({ node }) => node));
  const isRightful = ({ node, copy }: Comparison): boolean => !(copy ? standing : strangers.nodes).has(node);
  return { tree, names: names.filter(isRightful), strangers: strangers.standing };
}

async function readEntries(
  context: Context,
  nodes: string[],
  registry?: string,
): Promise<Map<string, Entry>> {
  const [owners, resolvers, ttls] = await Promise.all(
    FIELDS.map((field) => askRegistry(context, field, nodes, registry)),
  );
  return new Map(
    nodes.map((node, index) => [
      node,
      {
        owner: addressIn(owners?.[index]),
        resolver: addressIn(resolvers?.[index]),
        ttl: String(BigInt(ttls?.[index] ?? 0)),
      },
    ]),
  );
}
