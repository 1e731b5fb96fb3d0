import type { IndexView } from "../layout";
import { tablesChecksum } from "../plan";
import type { Database, Query } from "./connect";
import { CREATE_EPOCHS, readEpochs } from "./epochs";
import { CREATE_METADATA, type IndexerInfo, listIndexers } from "./metadata";

const OWN_SCHEMA = /^namestead_[a-z0-9_]+_[0-9a-f]{12}$/;

export async function createCatalogue(database: Database): Promise<void> {
  await database.exclusively((query) => query(`${CREATE_METADATA}; ${CREATE_EPOCHS}`));
}

/** Our indexers, each with whether its chains are still the ones that it indexed. */
export async function readCatalogue(query: Query): Promise<Array<IndexerInfo & { isCurrent: boolean }>> {
  const indexers = await listIndexers({ query: async (sql, params) => ({ rows: await query(sql, params) }) });
  const epochs = indexers.length > 0 ? await readEpochs(query) : {};
  return indexers
    .filter(({ schema }) => OWN_SCHEMA.test(schema))
    .map((indexer) => ({
      ...indexer,
      isCurrent: Object.entries(indexer.publicConfig.epochs).every(
        ([chainId, epoch]) => epochs[chainId] === epoch,
      ),
    }));
}

/** The index of a deployment that has caught up and that this code can read. */
export async function findServable(
  query: Query,
  name: string,
  chainId: number,
  registry: string,
): Promise<(IndexerInfo & { view: IndexView }) | undefined> {
  const checksum = tablesChecksum();
  const [best] = (await readCatalogue(query))
    .filter(
      ({ publicConfig: config }) =>
        config.name === name && config.rootChainId === chainId && config.registry === registry.toLowerCase(),
    )
    .filter(
      ({ isCurrent, schemaChecksum, indexingStatus }) =>
        isCurrent && schemaChecksum === checksum && indexingStatus.hasCaughtUp,
    )
    .sort(byPreference);
  if (!best) return undefined;

  const { rootChainId, managedNodes } = best.publicConfig;
  return { ...best, view: { schema: best.schema, rootChainId, managedNodes, query } };
}

/** An indexer that reports comes before one that has stopped, and then the newer before the older. */
function byPreference(a: IndexerInfo, b: IndexerInfo): number {
  const ahead = Date.parse(b.indexingStatus.updatedAt) - Date.parse(a.indexingStatus.updatedAt);
  return Math.abs(ahead) > 5000
    ? ahead
    : b.indexingStatus.startedAt.localeCompare(a.indexingStatus.startedAt);
}

/** Drops a schema and its metadata, unless an indexer is writing it. */
export function dropIdleSchema(database: Database, schema: string): Promise<boolean> {
  return database.exclusively(async (query) => {
    const [lock] = await query("select pg_try_advisory_xact_lock(hashtextextended($1, 0)) as taken", [
      schema,
    ]);
    if (!lock?.taken || !OWN_SCHEMA.test(schema)) return false;
    await query(`drop schema if exists "${schema}" cascade`);
    await query("delete from ensnode.metadata where ens_indexer_schema_name = $1", [schema]);
    return true;
  });
}

/** Drops our schemas that are neither written nor the best that a deployment has. Returns their names. */
export async function pruneSchemas(database: Database): Promise<string[]> {
  const isCaughtUp = ({ indexingStatus }: IndexerInfo): number => Number(indexingStatus.hasCaughtUp);
  const indexers = (await readCatalogue(database.query)).sort(
    (a, b) => isCaughtUp(b) - isCaughtUp(a) || byPreference(a, b),
  );
  const served = new Set<string>();
  const dropped: string[] = [];

  for (const { schema, isCurrent, publicConfig } of indexers) {
    const deployment = [publicConfig.name, publicConfig.rootChainId, publicConfig.registry].join();
    if (isCurrent && !served.has(deployment)) served.add(deployment);
    else if (await dropIdleSchema(database, schema)) dropped.push(schema);
  }
  return dropped;
}
