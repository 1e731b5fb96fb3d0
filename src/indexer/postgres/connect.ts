import { Pool } from "pg";
import { messageOf, NamesteadError, UsageError } from "../../errors";
import type { IndexView } from "../layout";

const STATEMENT_TIMEOUT_MS = 15_000;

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
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new UsageError("DATABASE_URL must start with postgres:// or postgresql://.");

  // Compiling a filter to machine code takes longer than running it.
  const pool = new Pool({
    connectionString: url,
    connectionTimeoutMillis: 10_000,
    statement_timeout: STATEMENT_TIMEOUT_MS,
    options: "-c jit=off",
  });
  // A connection that a restart of Postgres has ended is replaced at its next use.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));

  const query: Query = async (sql, params) => (await pool.query(sql, params)).rows;
  await query("select 1").catch(async (error: unknown) => {
    await pool.end();
    throw new NamesteadError(
      `Cannot use the database in DATABASE_URL: ${messageOf(error) || "connection refused"}.`,
    );
  });

  return {
    query,
    async exclusively(work) {
      const client = await pool.connect();
      try {
        await client.query(
          "begin; set local statement_timeout = 0; select pg_advisory_xact_lock(hashtextextended('namestead', 0))",
        );
        const result = await work(async (sql, params) => (await client.query(sql, params)).rows);
        await client.query("commit");
        client.release();
        return result;
      } catch (error) {
        // Ending the connection rolls back.
        client.release(true);
        throw error;
      }
    },
    close: () => pool.end(),
  };
}
