import { id } from "ethers";
import { type Log, readLogs } from "../../chain/logs";
import { labelSources } from "../../chain/manifest";
import { hashedLabel, labelsOf, namehash, ROOT_NODE } from "../../names/hash";
import { nameBeneath } from "../../names/limits";
import { normalizeName } from "../../names/normalize";
import { SERVICE_NAMES } from "../../names/service-names";
import { exactText, firstText } from "../../names/text";
import type { Context } from "../context";
import { readTokenLabels } from "../eth/events";
import { recordField } from "../records/fields";
import { readWholeTree, type Tree } from "./assigned-nodes";
import { readHoldings, readRecords } from "./holdings";
import { type LogSource, readLogsAbout } from "./logs-about";

const NEW_LABEL = id("NewLabel(bytes32,string)");

/** Labels by their hashes. */
type Labels = Map<string, string>;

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
): Promise<(node: string) => string> {
  return namer(tree, await learnLabels(context, tree, words), new Map([[ROOT_NODE, ""]]));
}

/** As `learnNames`, for a tree beneath `tops`. It reads the whole chain's logs only if the tree's own lack a label. */
export async function learnNamesBeneath(
  context: Context,
  tops: Names,
  tree: Tree,
): Promise<(node: string) => string> {
  const subnodes = [...tree.values()];
  const parents = subnodes.map(({ parent }) => parent);
  const near = byHash(labelsIn(await readLogsAbout(context, registrarLogs(context), [NEW_LABEL], parents)));
  const isWhole = subnodes.every(({ labelhash }) => near.has(labelhash));
  return namer(
    tree,
    isWhole ? near : await learnLabels(context, await readWholeTree(context), [...tops.values()]),
    tops,
  );
}

async function learnLabels(context: Context, tree: Tree, words: readonly string[]): Promise<Labels> {
  const sources = [
    ["addr.reverse", "eth", ...Object.keys(SERVICE_NAMES), ...Object.keys(context.manifest.registrars)],
    labelsIn(await readLogs(context.rpc, { ...registrarLogs(context), topics: [NEW_LABEL] })),
    await readTokenLabels(context),
    await reverseNames(context, tree),
    words,
  ];
  return byHash(sources.flat());
}

function byHash(words: readonly string[]): Labels {
  const labels: Labels = new Map();
  for (const word of new Set(words.flatMap(labelsOf))) {
    try {
      const label = normalizeName(word);
      labels.set(id(label), label);
    } catch {
      // No name in normal form has this label.
    }
  }
  return labels;
}

/** It does not recurse, because a name's owner can make a tree of any depth. */
function namer(tree: Tree, labels: Labels, tops: Names): (node: string) => string {
  const names = new Map(tops);
  return (node) => {
    const unnamed: Array<[node: string, label: string]> = [];
    let above = node;
    for (let subnode = tree.get(above); subnode && !names.has(above); subnode = tree.get(above)) {
      unnamed.push([above, labels.get(subnode.labelhash) ?? hashedLabel(subnode.labelhash)]);
      above = subnode.parent;
    }
    let name = names.get(above) ?? hashedLabel(above);
    for (const [child, label] of unnamed.reverse()) {
      name = nameBeneath(name, label);
      names.set(child, name);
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

const labelsIn = (logs: Log[]): string[] => logs.flatMap(({ data }) => firstText(data) ?? []);

async function reverseNames(context: Context, tree: Tree): Promise<string[]> {
  const nodes = [...tree].flatMap(([node, { parent }]) => (parent === ADDR_REVERSE ? node : []));
  const field = recordField("name");
  const holdings = await readHoldings(context, nodes);
  const queries = [...holdings].map(([node, { resolver }]) => ({ node, resolver, field }));
  return (await readRecords(context, queries)).flatMap((stored) => exactText(stored) ?? []);
}
