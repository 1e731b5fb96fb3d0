import { Pool, type PoolClient, type PoolConfig } from "pg";
import { messageOf, UsageError } from "./errors";

/** A pool for the value of `DATABASE_URL`, which outlives a restart of Postgres. It connects at its first use. */
export function openPool(url: string, config: PoolConfig): Pool {
  // pg takes any other text for a database's name, which the server would quote in its error.
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new UsageError("DATABASE_URL must be a URL such as postgres://user:password@host:5432/database.");

  const pool = new Pool({ ...config, connectionString: url });
  // A lost connection emits an error, which ends the process when nobody listens. Queries report it too.
  return pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
}

/** Runs `work` in a transaction, in which each statement sees what others have committed, as after a lock it must. */
export async function inTransaction<T>(pool: Pool, work: (client: PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query("begin isolation level read committed");
    const result = await work(client);
    await client.query("commit");
    client.release();
    return result;
  } catch (error) {
    // Closing the connection rolls the transaction back.
    client.release(true);
    throw error;
  }
}

/** Why the database failed. Node's error for a refused connection can have no message. */
export const databaseFailureOf = (error: unknown): string => messageOf(error) || "connection refused";
