import { ZeroAddress } from "ethers";
import { tldsOf } from "../../chain/manifest";
import { chunksOf } from "../../chunks";
import { adminNames } from "../../client/admin-rights";
import type { Context } from "../../client/context";
import { readWholeTree } from "../../client/survey/assigned-nodes";
import { type Holding, readHoldings } from "../../client/survey/holdings";
import { ADDR_REVERSE, learnNames } from "../../client/survey/known-labels";
import { ancestorsOf, namehash, treePath } from "../../names/hash";
import { whyBeyondLimits } from "../../names/limits";
import type { Scratch } from "../../scratch/scratch";
import { keysOf } from "../../scratch/table";

export interface HeldName extends Holding {
  node: string;
  name: string;
  /** The topmost name above it that has no owner. */
  gap?: string;
}

export interface HeldNames {
  /** In the order of the tree. They can be read once. */
  names: Iterable<HeldName>;
  /** Those that `names` use, in lowercase. */
  resolvers: Iterable<string>;
  reverseRecords: number;
  /** The contracts set no limits, so there may be any number of these. */
  beyondLimits?: { first: string; others: number };
}

/** One without a holding is not exported, and counts only as the owned parent of others. */
interface Sorted {
  name: string;
  holding?: Holding & { node: string };
}

/** The names that have an owner. The deployment's own are passed over, and some others are only counted. */
export async function readHeldNames(
  context: Context,
  scratch: Scratch,
  words: readonly string[],
): Promise<HeldNames> {
  const tree = await readWholeTree(context, scratch);
  const nameOf = await learnNames(context, tree, words, scratch);
  const own = ownNodes(context);
  const sorter = scratch.sorter<Sorted>();
  const resolvers = scratch.table<true>();
  const counted: Pick<HeldNames, "reverseRecords" | "beyondLimits"> = { reverseRecords: 0 };

  for (const chunk of chunksOf(tree)) {
    const subnodes = new Map(chunk);
    const used = new Set<string>();
    for (const [node, holding] of await readHoldings(context, [...subnodes.keys()])) {
      const name = nameOf(node);
      if (own.has(node) || subnodes.get(node)?.parent === ADDR_REVERSE) {
        if (!own.has(node)) counted.reverseRecords++;
        sorter.add(treePath(name), { name });
      } else if (!whyBeyondLimits(name)) {
        used.add(holding.resolver);
        sorter.add(treePath(name), { name, holding: { node, ...holding } });
      } else if (counted.beyondLimits) counted.beyondLimits.others++;
      else counted.beyondLimits = { first: name, others: 0 };
    }
    for (const resolver of used) if (resolver !== ZeroAddress) resolvers.set(resolver, true);
  }
  return { names: withGaps(sorter.sorted()), resolvers: keysOf(resolvers), ...counted };
}

function ownNodes({ manifest }: Context): Set<string> {
  return new Set([...adminNames(manifest), ...tldsOf(manifest), "addr.reverse"].map(namehash));
}

/** In the order of the tree, a name's ancestor is the last name of its depth, if it has an owner at all. */
function* withGaps(sorted: Iterable<Sorted>): Generator<HeldName> {
  const lastByDepth: string[] = [];
  for (const { name, holding } of sorted) {
    const ancestors = ancestorsOf(name);
    lastByDepth[ancestors.length] = name;
    if (holding)
      yield { name, gap: ancestors.find((above, depth) => above !== lastByDepth[depth]), ...holding };
  }
}
