import { getAddress, ZeroAddress, ZeroHash } from "ethers";
import { adminNames } from "../../client/admin-rights";
import type { Context } from "../../client/context";
import { readTerms } from "../../client/eth/status";
import { hasEth, type NameStatus } from "../../client/eth/tenure";
import { showTime } from "../../client/eth/units";
import { readWholeTree } from "../../client/survey/assigned-nodes";
import { askRegistry, publicResolverOf, readHoldings } from "../../client/survey/holdings";
import { ADDR_REVERSE, learnNames } from "../../client/survey/known-labels";
import { ancestorsOf, inTreeOrder, isHashedLabel, namehash, splitName } from "../../names/hash";
import { whyBeyondLimits } from "../../names/limits";
import { count } from "../../plural";
import { readAllRecords } from "./records";

/** A row of a name file, by column. */
export type Entry = { name: string; owner: string } & Record<string, string>;

export interface Exported {
  /** Each name follows its parent, and siblings are sorted. */
  entries: Entry[];
  /** The names in `entries` whose own label is written as `[labelhash]`. */
  unknownLabels: string[];
  /** What the chain has and `entries` does not. */
  leftOut: Array<{ name: string; what: string }>;
  /** The number of reverse records, which are left out because only its own account can set each. */
  reverseRecords: number;
}

/** Every name but the deployment's own, with its owner and records. `words` are guesses at labels. */
export async function exportNames(context: Context, words: readonly string[] = []): Promise<Exported> {
  const { manifest } = context;
  const tree = await readWholeTree(context);
  const nameOf = await learnNames(context, tree, words);
  const holdings = await readHoldings(context, [...tree.keys()]);

  const own = new Set(
    [
      ...adminNames(manifest),
      ...Object.keys(manifest.registrars),
      ...(hasEth(manifest) ? ["eth"] : []),
      "addr.reverse",
    ].map(namehash),
  );
  const held = [...holdings].map(([node, holding]) => ({ node, name: nameOf(node), ...holding }));
  const heldNames = new Set(held.map(({ name }) => name));
  const isReverse = (node: string): boolean => tree.get(node)?.parent === ADDR_REVERSE;
  const others = held.filter(({ node }) => !own.has(node) && !isReverse(node));
  const names = inTreeOrder(others.filter(({ name }) => !whyBeyondLimits(name)));

  const records = await readAllRecords(context, new Map(names.map((name) => [name.node, name])));
  const ttls = await askRegistry(
    context,
    "ttl",
    names.map(({ node }) => node),
  );
  const terms = await readTerms(
    context,
    names.map(({ name }) => name),
  );
  const exported: Exported = {
    entries: [],
    unknownLabels: [],
    leftOut: beyondLimits(others),
    reverseRecords: held.filter(({ node }) => isReverse(node) && !own.has(node)).length,
  };
  for (const [index, { node, name, owner, resolver }] of names.entries()) {
    const leaveOut = (what: string): number => exported.leftOut.push({ name, what });
    const status = terms.get(name);
    if (status?.lapsedName) {
      leaveOut(`the whole name, as ${status.lapsedName === name ? "it" : status.lapsedName} has lapsed`);
      continue;
    }
    const gap = ancestorsOf(name).find((ancestor) => !heldNames.has(ancestor));
    if (gap) {
      leaveOut(`the whole name, which cannot be created again while ${gap} has no owner`);
      continue;
    }
    const { label, parent } = splitName(name);
    const { cells, unwritable = [] } = records.get(node) ?? {};
    exported.entries.push({
      name: parent === "" ? `${name}.` : name,
      owner: status?.owner ?? getAddress(owner),
      ...cells,
    });

    if (isHashedLabel(label)) exported.unknownLabels.push(name);
    for (const what of [...unwritable, ...termsIn(status)]) leaveOut(what);
    if (ttls[index] !== ZeroHash) leaveOut("its TTL");
    if (![ZeroAddress, publicResolverOf(context)].includes(resolver))
      leaveOut(`its choice of the resolver ${getAddress(resolver)}, whose records are included`);
  }
  return exported;
}

/** A name file has no column for these. */
function termsIn(status: NameStatus | undefined): string[] {
  if (!status) return [];
  const { expiry, wrapped, fuses, owner, manager } = status;
  return [
    ...(expiry === null ? [] : [`its expiry, ${showTime(expiry)}`]),
    ...(wrapped ? [`that it is wrapped${fuses.length > 0 ? `, with ${fuses.join(", ")}` : ""}`] : []),
    ...(manager === owner ? [] : [`its manager, ${manager}`]),
  ];
}

/** The contracts set no limits, so there may be any number of these. One entry stands for all. */
function beyondLimits(names: ReadonlyArray<{ name: string }>): Exported["leftOut"] {
  const [first, ...others] = names.filter(({ name }) => whyBeyondLimits(name));
  if (!first) return [];
  const more = others.length > 0 ? `, and ${count(others.length, "other name")} beyond the limits` : "";
  return [{ name: first.name, what: `the whole name, as ${whyBeyondLimits(first.name)}${more}` }];
}
