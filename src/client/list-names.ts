import { inTreeOrder, namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import type { Context } from "./context";
import { withTerms } from "./eth/listing";
import { ETH_NODE, hasEth } from "./eth/tenure";
import { toAddress } from "./resolve";
import { readWholeTree } from "./survey/assigned-nodes";
import { FREE, readHoldings } from "./survey/holdings";
import { ADDR_REVERSE, learnNames } from "./survey/known-labels";
import { type ListedName, listChosen, listed, readSubnames, stands } from "./survey/subnames";

export type { ListedName };

/** The names beneath `name`, at any depth, that have an owner or a resolver. Each follows its parent. */
export async function listSubnames(context: Context, input: string): Promise<ListedName[]> {
  const name = parseName(input);
  const node = namehash(name);
  const subnames = await listChosen(
    context,
    new Map([[node, name]]),
    await readSubnames(context, [node]),
    stands,
  );
  return inTreeOrder(
    await withTerms(
      context,
      subnames.map((subname) => listed(subname.name, subname)),
    ),
  );
}

/** The names that `account` owns, but for the root and reverse records. It reads all of the registry's logs. */
export async function listNames(context: Context, account: string): Promise<ListedName[]> {
  const owner = (await toAddress(context, account)).toLowerCase();
  const tree = await readWholeTree(context);
  const nodes = [...tree].flatMap(([node, { parent }]) => (parent === ADDR_REVERSE ? [] : node));
  const holdings = await readHoldings(context, nodes);
  // The registry does not say who holds a token.
  const holders = [owner, context.manifest.contracts.NameWrapper?.address.toLowerCase()];
  const isRented = (node: string): boolean => hasEth(context.manifest) && tree.get(node)?.parent === ETH_NODE;
  const likely = nodes.filter(
    (node) => isRented(node) || holders.includes(holdings.get(node)?.owner ?? "none"),
  );
  if (likely.length === 0) return [];

  const nameOf = await learnNames(context, tree, [account]);
  const names = await withTerms(
    context,
    likely.map((node) => listed(nameOf(node), holdings.get(node) ?? FREE)),
  );
  return inTreeOrder(names.filter((name) => name.owner?.toLowerCase() === owner));
}
