import { ZeroHash } from "ethers";
import { chunksOf } from "../chunks";
import type { Context } from "../client/context";
import { readTree, type Subnode, type Tree } from "../client/survey/assigned-nodes";
import { addressIn, askRegistry } from "../client/survey/holdings";
import type { DiskList } from "../scratch/disk-list";
import { type Scratch, withScratch } from "../scratch/scratch";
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
  names: DiskList<Comparison>;
  /** Those of them that have no copy. */
  uncopied: DiskList<Comparison>;
  strangers: StrangersName[];
}

/** Finds every name in the old registry's logs, and reads it from both registries. */
export async function compareRegistries(
  context: Context,
  oldRegistry: string,
  scratch: Scratch,
  words?: readonly string[],
): Promise<Survey> {
  const tree = await readTree(context, oldRegistry, 0, scratch);
  const survey = { tree, names: scratch.list<Comparison>(), uncopied: scratch.list<Comparison>() };

  return withScratch(async (passing) => {
    const all = passing.list<Comparison>();
    for (const chunk of chunksOf(tree))
      for (const name of await compare(context, oldRegistry, new Map(chunk))) all.push(name);

    // Read last, so that the history covers every entry above.
    const strangers = await findStrangers(context, passing, words);
    const standing = new Set(strangers.standing.map(({ node }) => node));
    for (const name of all) {
      if ((name.copy ? standing : strangers.nodes).has(name.node)) continue;
      survey.names.push(name);
      if (!name.copy) survey.uncopied.push(name);
    }
    return { ...survey, strangers: strangers.standing };
  });
}

async function compare(
  context: Context,
  oldRegistry: string,
  subnodes: ReadonlyMap<string, Subnode>,
): Promise<Comparison[]> {
  const old = await readEntries(context, [...subnodes.keys()], oldRegistry);
  const live = [...old].filter(([, entry]) => FIELDS.some((field) => BigInt(entry[field]) !== 0n));

  // The new registry's other getters fall back to the old one, so they cannot tell what was copied.
  const nodes = live.map(([node]) => node);
  const exists = await askRegistry(context, "recordExists", nodes);
  const copies = await readEntries(
    context,
    nodes.filter((_, index) => exists[index] !== ZeroHash),
  );
  return live.map(([node, entry]) => ({
    ...(subnodes.get(node) as Subnode),
    node,
    old: entry,
    copy: copies.get(node),
  }));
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
