import { ZeroAddress } from "ethers";
import type { Context } from "../../client/context";
import { readTerms } from "../../client/eth/status";
import type { NameStatus } from "../../client/eth/tenure";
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
  /** For a wrapped name, the owner is the holder of its token. */
  now: Holding;
  /** For a name that expires or is wrapped. */
  terms?: NameStatus;
  /** Whether it is wrapped, or will be because its parent is. */
  wrapped: boolean;
  isNew: boolean;
  /** Who owns the name in the end. */
  owner: string;
  /** The records that differ. */
  writes: Write[];
  parent: { name: string; node: string; owner: string; terms?: NameStatus };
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

  const terms = await readTerms(
    context,
    rows.map(({ name }) => name),
  );
  for (const { name, wrapped, owner } of terms.values())
    if (wrapped && owner) holdings.set(nodeOf(name), { ...holdingOf(name), owner: owner.toLowerCase() });
  const isWrapped = (name: string): boolean =>
    terms.size > 0 &&
    name !== "" &&
    (holdingOf(name) === FREE ? isWrapped(splitName(name).parent) : !!terms.get(name)?.wrapped);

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
    const status = terms.get(row.name);
    // The owner of a rented name holds its token, and may have left the registry's entry to a manager.
    const staysWith = !isNew && row.owner?.address === status?.owner?.toLowerCase();
    return {
      row,
      label,
      node: nodeOf(row.name),
      now,
      terms: status,
      wrapped: isWrapped(row.name),
      isNew,
      owner: staysWith ? now.owner : (row.owner?.address ?? (isNew ? signer : now.owner)),
      writes: row.records
        .map((record) => ({ ...record, before: current.get(record) ?? NO_VALUE }))
        .filter(({ stored, before }) => stored !== before),
      parent: {
        name: parent,
        node: nodeOf(parent),
        owner: holdingOf(parent).owner,
        terms: terms.get(parent),
      },
    };
  });
}
