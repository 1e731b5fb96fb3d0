import { UsageError } from "../errors";
import type { Lifetime } from "../stack/lifetime";
import { openEmbeddedStore } from "./embedded-store";
import { type Index, Indexer, type IndexerOptions } from "./indexer";
import type { Store } from "./store";

export interface IndexOptions extends IndexerOptions {
  /** Undefined for PGlite. */
  databaseUrl?: string;
  /** Tells indexers of one deployment apart in Postgres. */
  indexerName?: string;
  /** Reads an index that another process writes. */
  isReplica?: boolean;
  /** Throws away an index in PGlite. */
  rebuild?: boolean;
}

/** Starts the kind of index that the options ask for. It lasts for `lifetime`. */
export async function openIndex(options: IndexOptions, lifetime: Lifetime): Promise<Index> {
  const { databaseUrl, indexerName = "default", isReplica } = options;
  if (!/^[a-z0-9_]{1,20}$/.test(indexerName))
    throw new UsageError("An indexer's name is up to 20 lowercase letters, digits and underscores.");

  if (isReplica) {
    if (!databaseUrl)
      throw new UsageError(
        "--no-index needs DATABASE_URL: it serves an index that another process keeps in Postgres.",
      );
    const { startReplica } = await import("./postgres/replica.js");
    const replica = await startReplica(databaseUrl, indexerName, options.manifestPath);
    lifetime.onEnd(() => replica.stop());
    return replica;
  }

  const store: Store = databaseUrl
    ? await (await import("./postgres/store.js")).openPostgresStore(databaseUrl, indexerName, options.log)
    : await openEmbeddedStore(options.folder, options.rebuild ?? false, options.log);
  lifetime.onEnd(() => store.close());
  const indexer = await Indexer.start(options, store);
  lifetime.onEnd(() => indexer.stop());
  return indexer;
}
