import { ZeroAddress } from "ethers";
import type { Context } from "../../client/context";
import { NO_VALUE } from "../../client/records/fields";
import { FREE, type Holding, readHoldings, readRecords } from "../../client/survey/holdings";
import { childNode, labelhash, ROOT_NODE, splitName } from "../../names/hash";
import type { Row } from "../read/rows";
import type { Write } from "./gas-forecasts";

/** How a row differs from the chain. */
export interface Change {
  row: Row;
  label: string;
  node: string;
  now: Holding;
  isNew: boolean;
  /** Who owns the name in the end. */
  owner: string;
  /** The records that differ. */
  writes: Write[];
  parent: { name: string; node: string; owner: string };
}

export type Action = "create" | "update" | "unchanged";

export function actionOf({ isNew, now, owner, writes }: Change): Action {
  if (isNew) return "create";
  return owner === now.owner && writes.length === 0 ? "unchanged" : "update";
}

/** Compares each row with the chain. */
export async function findChanges(context: Context, rows: readonly Row[], signer: string): Promise<Change[]> {
  const nodes = new Map([["", ROOT_NODE]]);
  const nodeOf = (name: string): string => {
    const known = nodes.get(name);
    if (known) return known;
    const { label, parent } = splitName(name);
    const node = childNode(nodeOf(parent), labelhash(label));
    nodes.set(name, node);
    return node;
  };
  for (const { name } of rows) nodeOf(name);
  const holdings = await readHoldings(context, [...nodes.values()]);
  const holdingOf = (name: string): Holding => holdings.get(nodeOf(name)) ?? FREE;

  const queries = rows.flatMap(({ name, records }) => {
    const { resolver } = holdingOf(name);
    return resolver === ZeroAddress
      ? []
      : records.map((record) => ({ record, resolver, node: nodeOf(name), field: record.field }));
  });
  const answers = await readRecords(context, queries);
  const current = new Map(queries.map(({ record }, index) => [record, answers[index]]));

  return rows.map((row) => {
    const { label, parent } = splitName(row.name);
    const now = holdingOf(row.name);
    const isNew = now === FREE;
    return {
      row,
      label,
      node: nodeOf(row.name),
      now,
      isNew,
      owner: row.owner?.address ?? (isNew ? signer : now.owner),
      writes: row.records
        .map((record) => ({ ...record, before: current.get(record) ?? NO_VALUE }))
        .filter(({ stored, before }) => stored !== before),
      parent: { name: parent, node: nodeOf(parent), owner: holdingOf(parent).owner },
    };
  });
}
