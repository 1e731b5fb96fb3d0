// On PGlite, what Ponder calls a transaction is none: each statement counts at once. A stop between a batch's
// checkpoint and its rows would lose the rows in silence, so the two are written in a real transaction here.

import { internals, type Transaction } from "../internals.mjs";

interface Statement {
  toSQL(): { sql: string; params: unknown[] };
}

type Wrap = (label: { label?: string }, build: (tx: Transaction) => Statement, ...rest: unknown[]) => unknown;

/** Runs Ponder's `work` on a batch, and then `write`. Either both the checkpoint and the rows are stored, or neither. */
export async function storeWhole(
  tx: Transaction,
  work: (tx: Transaction) => Promise<unknown>,
  write: (tx: Transaction) => Promise<void>,
): Promise<void> {
  const { instance: pglite } = internals.PONDER_DATABASE.driver;
  if (!pglite) {
    await work(tx);
    return write(tx);
  }

  const checkpoints: Statement[] = [];
  const wrap: Wrap = (first, build, ...rest) =>
    first.label === "update_checkpoints"
      ? checkpoints.push(build(tx))
      : (tx.wrap as unknown as Wrap)(first, build, ...rest);
  await work(Object.create(tx, { wrap: { value: wrap } }));

  await pglite.transaction(async (client) => {
    // Ponder's own `wrap` would try a failed statement again, in a transaction that has ended.
    await write(Object.create(tx, { $client: { value: client }, wrap: { value: runAtOnce } }));
    for (const { sql, params } of checkpoints.map((statement) => statement.toSQL()))
      await client.query(sql, params);
  });
}

const runAtOnce = (statement: () => unknown): unknown => statement();
