import type { Context } from "../../client/context";
import { withTerms } from "../../client/eth/listing";
import { type ListedName, listChosen, listed, readSubnames, stands } from "../../client/survey/subnames";
import { ancestorsOf, namehash } from "../../names/hash";
import type { Change } from "./changes";

/** What earlier owners left beneath the names that a file creates. */
export interface Leftovers {
  subnames: ListedName[];
  /** What to delete to be rid of them. It spares the file's own names, and so any leftover above one. */
  removals: Array<{ name: string; beneath: boolean }>;
}

export async function findLeftovers(context: Context, changes: readonly Change[]): Promise<Leftovers> {
  const created = new Map(changes.filter(({ isNew }) => isNew).map(({ row, node }) => [row.name, node]));
  const tops = new Map(
    [...created].flatMap(([name, node]) =>
      ancestorsOf(name).some((above) => created.has(above)) ? [] : [[node, name] as const],
    ),
  );
  const subnames = await readSubnames(context, [...tops.keys()]);
  // A row that does not say who owns a name is no sign that its owner is welcome.
  const wanted = changes.filter(({ isNew, row }) => isNew || row.owner);
  const wantedNames = new Map(wanted.map(({ node, row }) => [node, row.name]));
  const left = await listChosen(
    context,
    tops,
    subnames,
    (subname) => stands(subname) && !wantedNames.has(subname.node),
  );
  if (left.length === 0) return { subnames: [], removals: [] };

  const spared = new Set([...new Set(wanted.flatMap(({ row }) => ancestorsOf(row.name)))].map(namehash));
  const removals = new Map<string, Leftovers["removals"][number]>();
  const covered = new Set<string>();
  const leftNames = new Map(left.map(({ node, name }) => [node, name]));
  for (const { node, parent } of subnames) {
    const [name, parentName] = [leftNames.get(node), wantedNames.get(parent)];
    if (covered.has(parent)) covered.add(node);
    else if (name !== undefined && !spared.has(node)) {
      covered.add(node);
      const beneath = parentName !== undefined && !spared.has(parent);
      removals.set(beneath ? parent : node, { name: beneath ? parentName : name, beneath });
    }
  }
  return {
    subnames: await withTerms(
      context,
      left.map((subname) => listed(subname.name, subname)),
    ),
    removals: [...removals.values()],
  };
}
