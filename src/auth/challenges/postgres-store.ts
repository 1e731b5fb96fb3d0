import type { Pool, PoolClient } from "pg";
import { NamesteadError } from "../../errors";
import { OutageLog } from "../../outage-log";
import { databaseFailureOf, inTransaction, openPool } from "../../postgres";
import { Refusal } from "../refusal";
import type { Challenge } from "./challenge";
import { type ChallengeStore, challengeToShare } from "./store";

const TIMEOUT_MS = 5_000;
const SWEEP_EVERY_MS = 60_000;

const SCHEMA = `
  create schema if not exists namestead_auth;
  create table namestead_auth.challenges (
    slot text not null,
    message text not null,
    chain_id bigint,
    expires_at timestamptz not null,
    primary key (slot, message)
  );
  create index on namestead_auth.challenges (expires_at);`;

interface Row {
  message: string;
  chain_id: string | null;
  expires_at: Date;
}

/** Challenges that replicas share, so that any of them finishes a login that another began. */
export class PostgresStore implements ChallengeStore {
  readonly #pool: Pool;
  readonly #outage: OutageLog;
  #sweeper: NodeJS.Timeout | undefined;

  private constructor(url: string, log: (line: string) => void) {
    this.#outage = new OutageLog("The database at DATABASE_URL", log);
    this.#pool = openPool(url, { connectionTimeoutMillis: TIMEOUT_MS, query_timeout: TIMEOUT_MS });
  }

  static async open(url: string, log: (line: string) => void): Promise<PostgresStore> {
    const store = new PostgresStore(url, log);
    try {
      await store.#locked("schema", createSchema);
      await store.#sweep();
    } catch (error) {
      await store.close();
      throw new NamesteadError(`Cannot keep login challenges at DATABASE_URL: ${databaseFailureOf(error)}.`);
    }
    store.#sweeper = setInterval(
      () => store.#orRefuse(store.#sweep()).catch(() => {}),
      SWEEP_EVERY_MS,
    ).unref();
    return store;
  }

  offer(slot: string, fresh: Challenge): Promise<Challenge> {
    const offering = this.#locked(slot, async (client) => {
      const shared = challengeToShare(await selectPending(client, slot), fresh);
      if (shared) return shared;
      await client.query(
        "insert into namestead_auth.challenges (slot, message, chain_id, expires_at) values ($1, $2, $3, $4)",
        [slot, fresh.message, fresh.chainId, new Date(fresh.expiresAt)],
      );
      return fresh;
    });
    return this.#orRefuse(offering);
  }

  pending(slot: string): Promise<Challenge[]> {
    return this.#orRefuse(selectPending(this.#pool, slot));
  }

  async take(slot: string, { message }: Challenge): Promise<boolean> {
    const sql = "delete from namestead_auth.challenges where slot = $1 and message = $2";
    return (await this.#orRefuse(this.#pool.query(sql, [slot, message]))).rowCount === 1;
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeper);
    await this.#pool.end();
  }

  async #sweep(): Promise<void> {
    await this.#pool.query("delete from namestead_auth.challenges where expires_at <= $1", [new Date()]);
  }

  /** Runs `work` in a transaction, while no other replica does so under the same `name`. */
  #locked<T>(name: string, work: (client: PoolClient) => Promise<T>): Promise<T> {
    return inTransaction(this.#pool, async (client) => {
      await client.query("select pg_advisory_xact_lock(hashtext('namestead_auth'), hashtext($1))", [name]);
      return work(client);
    });
  }

  async #orRefuse<T>(query: Promise<T>): Promise<T> {
    try {
      const result = await query;
      this.#outage.up();
      return result;
    } catch (error) {
      this.#outage.down(`fails (${databaseFailureOf(error)}). Until it is back, nobody can log in.`);
      throw new Refusal("unavailable", "The login server cannot reach its database. Try again shortly.");
    }
  }
}

/** It looks first, because `if not exists` alone needs the right to create. */
async function createSchema(client: PoolClient): Promise<void> {
  const { rowCount } = await client.query(
    "select from pg_tables where schemaname = 'namestead_auth' and tablename = 'challenges'",
  );
  if (rowCount === 0) await client.query(SCHEMA);
}

async function selectPending(database: Pool | PoolClient, slot: string): Promise<Challenge[]> {
  const { rows } = await database.query<Row>(
    `select message, chain_id, expires_at from namestead_auth.challenges
     where slot = $1 and expires_at > $2 order by expires_at desc`,
    [slot, new Date()],
  );
  return rows.map((row) => ({
    message: row.message,
    chainId: row.chain_id === null ? undefined : Number(row.chain_id),
    expiresAt: row.expires_at.getTime(),
  }));
}
