import { id } from "ethers";
import { streamLogs } from "../../chain/logs";
import { labelSources } from "../../chain/manifest";
import { chunksOf } from "../../chunks";
import { hashedLabel, labelsOf, namehash, ROOT_NODE } from "../../names/hash";
import { nameBeneath } from "../../names/limits";
import { normalizeName } from "../../names/normalize";
import { SERVICE_NAMES } from "../../names/service-names";
import { exactText, firstText } from "../../names/text";
import { IN_MEMORY, type Table, type Tables } from "../../scratch/table";
import type { Context } from "../context";
import { readTokenLabels } from "../eth/events";
import { recordField } from "../records/fields";
import { readWholeTree, type Tree } from "./assigned-nodes";
import { readHoldings, readRecords } from "./holdings";
import { type LogSource, readLogsAbout } from "./logs-about";

const NEW_LABEL = id("NewLabel(bytes32,string)");

/** Labels by their hashes. */
type Labels = Table<string>;

/** Names by their nodes. */
export type Names = ReadonlyMap<string, string>;

export const ADDR_REVERSE = namehash("addr.reverse");

/**
 * Returns what gives the name of a node in `tree`. A label is looked up by its own hash, so no
 * source can pass one name off as another. One that is unknown, or not in normal form, is `[labelhash]`.
 */
export async function learnNames(
  context: Context,
  tree: Tree,
  words: readonly string[] = [],
  tables = IN_MEMORY,
): Promise<(node: string) => string> {
  return namer(tree, await learnLabels(context, tree, words, tables), new Map([[ROOT_NODE, ""]]), tables);
}

/** As `learnNames`, for a tree beneath `tops`. It reads the whole chain's logs only if the tree's own lack a label. */
export async function learnNamesBeneath(
  context: Context,
  tops: Names,
  tree: Tree,
): Promise<(node: string) => string> {
  const subnodes = [...tree].map(([, subnode]) => subnode);
  const parents = subnodes.map(({ parent }) => parent);
  let labels: Labels = new Map();
  for (const { data } of await readLogsAbout(context, registrarLogs(context), [NEW_LABEL], parents))
    learn(labels, firstText(data));
  if (!subnodes.every(({ labelhash }) => labels.has(labelhash)))
    labels = await learnLabels(context, await readWholeTree(context), [...tops.values()], IN_MEMORY);
  return namer(tree, labels, tops, IN_MEMORY);
}

async function learnLabels(
  context: Context,
  tree: Tree,
  words: readonly string[],
  tables: Tables,
): Promise<Labels> {
  const labels = tables.table<string>();
  const ours = [
    "addr.reverse",
    "eth",
    ...Object.keys(SERVICE_NAMES),
    ...Object.keys(context.manifest.registrars),
  ];
  for await (const { data } of streamLogs(context.rpc, { ...registrarLogs(context), topics: [NEW_LABEL] }))
    learn(labels, firstText(data));
  for (const source of [ours, readTokenLabels(context), reverseNames(context, tree), words])
    for await (const word of source) learn(labels, word);
  return labels;
}

/** `word` may be a label or a name. */
function learn(labels: Labels, word = ""): void {
  for (const part of labelsOf(word)) {
    const label = normalLabel(part);
    if (label) labels.set(id(label), label);
  }
}

function normalLabel(word: string): string | undefined {
  try {
    return normalizeName(word);
  } catch {
    return undefined;
  }
}

/** It does not recurse, because a name's owner can make a tree of any depth. Only the names of parents are kept. */
function namer(tree: Tree, labels: Labels, tops: Names, tables: Tables): (node: string) => string {
  const names = tables.table<string>();
  for (const [node, name] of tops) names.set(node, name);
  return (node) => {
    const unnamed: Array<[node: string, label: string]> = [];
    let above = node;
    let name = names.get(above);
    while (name === undefined) {
      const subnode = tree.get(above);
      if (subnode) {
        unnamed.push([above, labels.get(subnode.labelhash) ?? hashedLabel(subnode.labelhash)]);
        above = subnode.parent;
        name = names.get(above);
      } else name = hashedLabel(above);
    }
    for (const [child, label] of unnamed.reverse()) {
      name = nameBeneath(name, label);
      if (child !== node) names.set(child, name);
    }
    return name;
  };
}

function registrarLogs({ manifest }: Context): LogSource {
  const registrars = labelSources(manifest);
  return {
    address: registrars.map(({ address }) => address),
    fromBlock: Math.min(...registrars.map(({ blockNumber }) => blockNumber)),
  };
}

async function* reverseNames(context: Context, tree: Tree): AsyncGenerator<string> {
  const field = recordField("name");
  for (const nodes of chunksOf(reverseNodes(tree))) {
    const holdings = await readHoldings(context, nodes);
    const queries = [...holdings].map(([node, { resolver }]) => ({ node, resolver, field }));
    yield* (await readRecords(context, queries)).flatMap((stored) => exactText(stored) ?? []);
  }
}

function* reverseNodes(tree: Tree): Generator<string> {
  for (const [node, { parent }] of tree) if (parent === ADDR_REVERSE) yield node;
}
