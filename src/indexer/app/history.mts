import type { Scope } from "./scope.mjs";
import * as tables from "./tables.mjs";

const HISTORIES = {
  domain: [tables.domain, tables.domainPast],
  resolver: [tables.resolver, tables.resolverPast],
  record: [tables.record, tables.recordPast],
  entry: [tables.entry, tables.entryPast],
  mint: [tables.mint, tables.mintPast],
} as const;

export type RowOf<Name extends keyof typeof HISTORIES> = (typeof HISTORIES)[Name][0]["$inferSelect"];

/** Changes a row from this block on, keeps its earlier state, and returns the new one. */
export async function revise<Name extends keyof typeof HISTORIES>(
  { db, now }: Scope,
  name: Name,
  row: RowOf<Name>,
  changes: Partial<RowOf<Name>>,
): Promise<RowOf<Name>> {
  // Ponder's types do not follow a table that is chosen by a type parameter, so one stands for all.
  const [table, past] = HISTORIES[name] as typeof HISTORIES.domain;
  const before = row as RowOf<"domain">;

  if (before.since !== now.since)
    await db.insert(past, { ...before, until: now.since, untilTime: now.sinceTime });
  return (await db.update(
    table,
    { id: before.id, chain: before.chain },
    { ...changes, ...now },
  )) as RowOf<Name>;
}
