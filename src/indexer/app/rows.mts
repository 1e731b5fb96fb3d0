import { and, eq, getTableColumns, type SQL } from "drizzle-orm";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import type { PgTable } from "drizzle-orm/pg-core";

type Stored<T extends PgTable> = T["$inferSelect"];
type Key<T extends PgTable> = Partial<Stored<T>>;

/** How handlers read and write the tables. A row that was found by its key, or written, shows later updates too. */
export interface Rows {
  find<T extends PgTable>(table: T, key: Key<T>): Promise<Stored<T> | null>;
  /** Adds a row whose key is new. */
  insert<T extends PgTable>(table: T, values: T["$inferInsert"]): Promise<Stored<T>>;
  /** Changes a row that exists. */
  update<T extends PgTable>(table: T, key: Key<T>, changes: Partial<Stored<T>>): Promise<Stored<T>>;
  /** The rows that have these values. It reads the whole table. */
  findAll<T extends PgTable>(table: T, values: Partial<Stored<T>>): Promise<Array<Stored<T>>>;
}

export function having(table: PgTable, values: Record<string, unknown>): SQL | undefined {
  const columns = Object.entries(getTableColumns(table)).filter(([name]) => name in values);
  return and(...columns.map(([name, column]) => eq(column, values[name])));
}

let inBatch: Rows | undefined;

/** Runs `work`, whose handlers get `rows` in place of Ponder's store. */
export async function withRows<T>(rows: Rows, work: () => Promise<T>): Promise<T> {
  inBatch = rows;
  try {
    return await work();
  } finally {
    inBatch = undefined;
  }
}

/** Ponder's store, without the types that do not follow a table chosen by a type parameter. */
interface Store {
  sql: NodePgDatabase;
  find: Rows["find"];
  insert<T extends PgTable>(table: T): { values(values: T["$inferInsert"]): Promise<Stored<T>> };
  update<T extends PgTable>(table: T, key: Key<T>): { set(changes: Partial<Stored<T>>): Promise<Stored<T>> };
}

/** `db` is the one in a handler's context. */
export function rowsOf(db: unknown): Rows {
  const store = db as Store;
  return (
    inBatch ?? {
      find: store.find,
      insert: async (table, values) => store.insert(table).values(values),
      update: (table, key, changes) => store.update(table, key).set(changes),
      findAll: (table: PgTable, values) => store.sql.select().from(table).where(having(table, values)),
    }
  );
}
