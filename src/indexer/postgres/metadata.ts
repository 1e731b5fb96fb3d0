import type { Row } from "../app-settings";
import type { Layout } from "../layout";
import type { IndexStatus } from "../status";

const KEY = "indexing_metadata_context";

/** What an indexer records of itself in `ensnode.metadata`. It holds no secret. */
export interface IndexerMetadata {
  indexingStatus: IndexStatus & {
    /** Whether its schema has ever reached the head. It is then served, also while the indexer restarts. */
    hasCaughtUp: boolean;
    /** When its process started, in RFC 3339. */
    startedAt: string;
    /** When it last reported, in RFC 3339. A running indexer does so every second. */
    updatedAt: string;
  };
  publicConfig: Layout & {
    product: "namestead";
    /** The value of `serve --indexer`. */
    name: string;
    registry: string;
    /** For each chain id, a value that changes when that chain is reset. */
    epochs: Record<string, string>;
  };
  /** The same for indexers whose tables are the same. */
  schemaChecksum: string;
}

export interface IndexerInfo extends IndexerMetadata {
  schema: string;
}

/** Whether an indexer has missed so many reports that it must have stopped. */
export const hasStopped = ({ indexingStatus }: IndexerMetadata): boolean =>
  Date.now() - Date.parse(indexingStatus.updatedAt) > 15_000;

/** A `Pool` or `Client` of the package pg. */
export interface Queryable {
  query(sql: string, params?: unknown[]): Promise<{ rows: Row[] }>;
}

/**
 * Namestead's indexers in a database, the one that reported last first.
 *
 * @example for (const { schema, indexingStatus } of await listIndexers(pool)) console.log(schema, indexingStatus.state);
 */
export async function listIndexers(database: Queryable): Promise<IndexerInfo[]> {
  const { rows: tables } = await database.query(
    "select to_regclass('ensnode.metadata') is not null as found",
  );
  if (!tables[0]?.found) return [];

  const { rows } = await database.query(
    `select ens_indexer_schema_name as schema, value->'data' as data from ensnode.metadata
     where key = $1 and value->>'version' = '1' and value#>>'{data,publicConfig,product}' = 'namestead'
     order by value#>>'{data,indexingStatus,updatedAt}' desc`,
    [KEY],
  );
  return rows.map(({ schema, data }) => ({ schema: String(schema), ...(data as IndexerMetadata) }));
}

export const CREATE_METADATA = `
  create schema if not exists ensnode;
  create table if not exists ensnode.metadata (
    ens_indexer_schema_name text not null,
    key text not null,
    value jsonb not null,
    primary key (ens_indexer_schema_name, key)
  )`;

export async function recordIndexer(
  query: (sql: string, params: unknown[]) => Promise<unknown>,
  schema: string,
  data: IndexerMetadata,
): Promise<void> {
  await query(
    `insert into ensnode.metadata (ens_indexer_schema_name, key, value) values ($1, $2, $3)
     on conflict (ens_indexer_schema_name, key) do update set value = excluded.value`,
    [schema, KEY, JSON.stringify({ version: 1, data })],
  );
}
