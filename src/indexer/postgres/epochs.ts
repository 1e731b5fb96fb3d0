import { randomUUID } from "node:crypto";
import type { Row } from "../app-settings";
import { isOnChain, type Landmark, newLandmark, supersedes } from "../landmarks";
import type { ChainHead } from "../store";
import type { Database, Query } from "./connect";

// Ponder caches RPC answers by chain id alone, for every indexer in the database. So a reset is noted
// in the database too: it empties that chain's cache, and starts an epoch with schemas of its own.

export const CREATE_EPOCHS = `
  create schema if not exists namestead;
  create table if not exists namestead.chains (chain_id bigint primary key, epoch text not null, number bigint not null, hash text not null);
  alter table namestead.chains add column if not exists timestamp bigint`;

export async function readEpochs(query: Query): Promise<Record<string, string>> {
  const rows = await query("select chain_id, epoch from namestead.chains");
  return Object.fromEntries(rows.map(({ chain_id, epoch }) => [chain_id, epoch]));
}

/** The chain's present epoch. */
export async function checkEpoch(database: Database, { chainId, rpc, number }: ChainHead): Promise<string> {
  const known = await readEpoch(database.query, chainId);
  const next = await newLandmark(rpc, number);
  if (known && (await isOnChain(rpc, known))) {
    if (supersedes(next, known)) {
      await database.query(
        "update namestead.chains set number = $3, hash = $4, timestamp = $5 where chain_id = $1 and epoch = $2",
        [chainId, known.epoch, next.number, next.hash, next.timestamp],
      );
    }
    return known.epoch;
  }

  return database.exclusively(async (query) => {
    const latest = await readEpoch(query, chainId);
    if (latest && latest.epoch !== known?.epoch) return latest.epoch;

    // A cache that is there before our first run is another Ponder app's, and stays when it is sound.
    const cached = await lastCachedBlock(query, chainId);
    if (known || (cached && !(await isOnChain(rpc, cached)))) await clearCache(query, chainId);

    const epoch = randomUUID();
    await query(
      `insert into namestead.chains values ($1, $2, $3, $4, $5)
       on conflict (chain_id) do update
       set epoch = excluded.epoch, number = excluded.number, hash = excluded.hash, timestamp = excluded.timestamp`,
      [chainId, epoch, next.number, next.hash, next.timestamp],
    );
    return epoch;
  });
}

async function readEpoch(query: Query, chainId: number): Promise<(Landmark & { epoch: string }) | undefined> {
  const [row] = await query("select * from namestead.chains where chain_id = $1", [chainId]);
  return row && { epoch: String(row.epoch), ...toLandmark(row) };
}

async function lastCachedBlock(query: Query, chainId: number): Promise<Landmark | undefined> {
  if (!(await cacheTables(query)).includes("blocks")) return undefined;
  const [row] = await query(
    "select number, hash, timestamp from ponder_sync.blocks where chain_id = $1 order by number desc limit 1",
    [chainId],
  );
  return row && toLandmark(row);
}

function toLandmark({ number, hash, timestamp }: Row): Landmark {
  return { number: Number(number), hash: String(hash), timestamp: timestamp ? Number(timestamp) : undefined };
}

async function clearCache(query: Query, chainId: number): Promise<void> {
  for (const table of await cacheTables(query))
    await query(`delete from ponder_sync."${table}" where chain_id = $1`, [chainId]);
}

async function cacheTables(query: Query): Promise<string[]> {
  const rows = await query(
    "select table_name from information_schema.columns where table_schema = 'ponder_sync' and column_name = 'chain_id'",
  );
  return rows.map(({ table_name }) => String(table_name));
}
