import type { IndexView } from "../layout";
import { digest, tablesChecksum } from "../plan";
import type { Store } from "../store";
import { connectDatabase } from "./connect";
import { checkEpoch } from "./epochs";
import { recordIndexer } from "./metadata";
import { createCatalogue, dropIdleSchema, findServable, readCatalogue } from "./schemas";
import { enableTrigrams } from "./trigrams";

/** An index in a schema of its own, beside those of other indexers, with whom it shares the RPC cache. */
export async function openPostgresStore(
  url: string,
  name: string,
  log: (line: string) => void,
): Promise<Store> {
  const database = await connectDatabase(url);
  await createCatalogue(database);

  const { query } = database;
  const [startedAt, schemaChecksum] = [new Date().toISOString(), tablesChecksum()];
  let epochs: Record<string, string> = {};
  let standIn: IndexView | undefined;
  /** Our own schema, once we have seen it at the head. It is then served through a takeover or a restart of Ponder. */
  let followed: string | undefined;

  return {
    database: { kind: "postgres", url, trigramSchema: await enableTrigrams(database, log) },

    async schemaFor(plan, heads) {
      epochs = Object.fromEntries(
        await Promise.all(heads.map(async (head) => [head.chainId, await checkEpoch(database, head)])),
      );
      const schema = `namestead_${name}_${digest(plan.fingerprint, JSON.stringify(epochs)).slice(0, 12)}`;
      const servable = await findServable(query, name, plan.layout.rootChainId, plan.registry);
      const writer = servable?.schema === schema ? servable.indexingStatus : undefined;
      if (writer?.state === "following" && writer.updatedAt > startedAt) followed = schema;
      standIn = !writer || followed === schema ? servable?.view : undefined;
      return schema;
    },

    // Postgres recovers by itself, and a reset has led to another schema.
    prepare: async () => {},

    discard: async (schema) => void (await dropIdleSchema(database, schema)),

    viewOf: ({ layout }, schema, ponder) => (ponder.isOpen ? { ...layout, schema, query } : undefined),

    // From a cold disk, this can take longer than a query may.
    analyse: (_, table) => database.exclusively((unhurried) => unhurried(`analyze ${table}`)),

    async report({ layout, registry }, { schema }, status) {
      const before = (await readCatalogue(query)).find((indexer) => indexer.schema === schema);
      const hasCaughtUp = status.state === "following" || before?.indexingStatus.hasCaughtUp === true;
      await recordIndexer(query, schema, {
        indexingStatus: { ...status, hasCaughtUp, startedAt, updatedAt: new Date().toISOString() },
        publicConfig: { product: "namestead", name, registry, epochs, ...layout },
        schemaChecksum,
      });
    },

    standIn: () => standIn,
    close: database.close,
  };
}
