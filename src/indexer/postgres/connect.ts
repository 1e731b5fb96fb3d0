import { hasCode, NamesteadError } from "../../errors";
import { databaseFailureOf, inTransaction, openPool } from "../../postgres";
import type { IndexView } from "../layout";

const STATEMENT_TIMEOUT_MS = 15_000;
const DEADLOCK = "40P01";

export type Query = IndexView["query"];

export interface Database {
  /** For the API: a statement has a time limit. */
  query: Query;
  /** Runs `work` in a transaction without a time limit, one at a time across all of Namestead's processes. */
  exclusively<T>(work: (query: Query) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Connects to Postgres, or says why that fails. No message holds the URL. */
export async function connectDatabase(url: string): Promise<Database> {
  // Compiling a filter to machine code takes longer than running it.
  const pool = openPool(url, {
    connectionTimeoutMillis: 10_000,
    statement_timeout: STATEMENT_TIMEOUT_MS,
    options: "-c jit=off",
  });

  const query: Query = async (sql, params) => {
    try {
      return (await pool.query(sql, params)).rows;
    } catch (error) {
      // To undo blocks, Ponder locks every table, and a join that holds one of them can be chosen to give way.
      if (hasCode(error, DEADLOCK)) return query(sql, params);
      throw error;
    }
  };
  await query("select 1").catch(async (error: unknown) => {
    await pool.end();
    throw new NamesteadError(`Cannot use the database in DATABASE_URL: ${databaseFailureOf(error)}.`);
  });

  return {
    query,
    exclusively: (work) =>
      inTransaction(pool, async (client) => {
        await client.query(
          "set local statement_timeout = 0; select pg_advisory_xact_lock(hashtextextended('namestead', 0))",
        );
        return work(async (sql, params) => (await client.query(sql, params)).rows);
      }),
    close: () => pool.end(),
  };
}
