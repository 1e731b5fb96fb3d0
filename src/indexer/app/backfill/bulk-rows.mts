// Ponder's store spends longer on each row than the handlers do, writes a row that changes in its first batch
// twice, and once its cache is full asks the database about every key that is new. Backfill does without it.

import { getTableName } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { internals, query, type Transaction } from "../internals.mjs";
import { type Rows, withRows } from "../rows.mjs";
import { settings } from "../settings.mjs";
import { TableBuffer } from "./table-buffer.mjs";
import { storeWhole } from "./whole-batch.mjs";

const CACHE_BYTES = Number(process.env.PONDER_CACHE_BYTES ?? 32 * 2 ** 20);

const buffers = new Map<PgTable, TableBuffer>();

/** Until backfill ends, keeps the rows of each batch in memory, and writes them as its transaction ends. */
export function writeRowsInBulk(): void {
  const { userQB } = internals.PONDER_DATABASE;
  const { transaction } = userQB;

  userQB.transaction = (work, ...options) => {
    let attempts = 0;
    const attempt = async (tx: Transaction): Promise<unknown> => {
      if (await hasBackfillEnded(tx)) {
        // From here on rows must be written block by block, so that Ponder can undo them.
        userQB.transaction = transaction;
        buffers.clear();
        return work(tx);
      }
      // A failed attempt leaves rows in the cache that the database has taken back.
      const bytes = [...buffers.values()].reduce((sum, buffer) => sum + buffer.bytes, 0);
      if (attempts++ > 0 || bytes > CACHE_BYTES) for (const buffer of buffers.values()) buffer.clear();

      return storeWhole(tx, (batch) => withRows(rowsIn(tx), () => work(batch)), flush);
    };
    return transaction(attempt, ...options);
  };
}

async function hasBackfillEnded(tx: Transaction): Promise<boolean> {
  const [meta] = await query(tx, `select value->>'is_ready' as ready from "${settings.schema}"._ponder_meta`);
  return meta?.ready === "1";
}

function bufferOf(table: PgTable): TableBuffer {
  const buffer = buffers.get(table) ?? new TableBuffer(table, /^event$|_past$/.test(getTableName(table)));
  buffers.set(table, buffer);
  return buffer;
}

function rowsIn(tx: Transaction): Rows {
  return {
    find: (table, key) => bufferOf(table).find(tx, key),
    insert: async (table, values) => bufferOf(table).insert(values),
    update: (table, key, changes) => bufferOf(table).update(tx, key, changes),
    findAll: (table, values) => bufferOf(table).findAll(tx, values),
  };
}

async function flush(tx: Transaction): Promise<void> {
  for (const buffer of buffers.values()) await buffer.flush(tx);
}
