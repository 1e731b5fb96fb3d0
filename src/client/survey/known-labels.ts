import { id } from "ethers";
import { readLogs } from "../../chain/logs";
import { hashedLabel, labelsOf, namehash, ROOT_NODE } from "../../names/hash";
import { normalizeName } from "../../names/normalize";
import { exactText, firstText } from "../../names/text";
import { SERVICE_NAMES } from "../admin-rights";
import type { Context } from "../context";
import { recordField } from "../records/fields";
import type { Tree } from "./assigned-nodes";
import { readHoldings, readRecords } from "./holdings";

const NEW_LABEL = id("NewLabel(bytes32,string)");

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
  const sources = [
    ["addr.reverse", ...Object.keys(SERVICE_NAMES), ...Object.keys(context.manifest.registrars)],
    await emittedLabels(context),
    await reverseNames(context, tree),
    words,
  ];
  const labels = new Map<string, string>();
  for (const word of new Set(sources.flat().flatMap(labelsOf))) {
    try {
      const label = normalizeName(word);
      labels.set(id(label), label);
    } catch {
      // No name in normal form has this label.
    }
  }

  const nameOf = (node: string): string => {
    const subnode = tree.get(node);
    if (!subnode) return hashedLabel(node);
    const label = labels.get(subnode.labelhash) ?? hashedLabel(subnode.labelhash);
    return subnode.parent === ROOT_NODE ? label : `${label}.${nameOf(subnode.parent)}`;
  };
  return nameOf;
}

async function emittedLabels({ rpc, manifest }: Context): Promise<string[]> {
  const registrars = [manifest.contracts.BatchRegistrar, ...Object.values(manifest.registrars)];
  const logs = await readLogs(rpc, {
    address: registrars.map(({ address }) => address),
    topics: [NEW_LABEL],
    fromBlock: Math.min(...registrars.map(({ blockNumber }) => blockNumber)),
  });
  return logs.flatMap(({ data }) => firstText(data) ?? []);
}

async function reverseNames(context: Context, tree: Tree): Promise<string[]> {
  const nodes = [...tree].flatMap(([node, { parent }]) => (parent === ADDR_REVERSE ? node : []));
  const field = recordField("name");
  const holdings = await readHoldings(context, nodes);
  const queries = [...holdings].map(([node, { resolver }]) => ({ node, resolver, field }));
  return (await readRecords(context, queries)).flatMap((stored) => exactText(stored) ?? []);
}
