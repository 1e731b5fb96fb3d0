import { UsageError } from "../../errors";
import { connectDatabase } from "../../indexer/postgres/connect";
import { hasStopped } from "../../indexer/postgres/metadata";
import { pruneSchemas, readCatalogue } from "../../indexer/postgres/schemas";
import { defineCommand } from "../command";
import { print, table } from "../output";

export default defineCommand("indexers", "indexers --prune")
  .option("--prune", "first drop our schemas that are neither written nor served")
  .action(async ({ prune }: { prune?: boolean }, command) => {
    if (!process.env.DATABASE_URL)
      throw new UsageError(
        "DATABASE_URL is not set. Without Postgres there is one index, and it prunes itself.",
      );
    const database = await connectDatabase(process.env.DATABASE_URL);
    const pruned = prune ? await pruneSchemas(database) : [];
    const indexers = await readCatalogue(database.query);

    const rows = indexers.map((indexer) => {
      const { state, chains, updatedAt } = indexer.indexingStatus;
      const progress = chains.map(
        ({ chainId, indexedBlock, headBlock }) => `chain ${chainId}: ${indexedBlock ?? 0} of ${headBlock}`,
      );
      const running = hasStopped(indexer) ? "stopped" : state;
      return [
        indexer.schema,
        indexer.isCurrent ? running : "chain was reset",
        progress.join(", "),
        `as of ${updatedAt}`,
      ];
    });
    print(
      command.optsWithGlobals(),
      { indexers, pruned },
      [...pruned.map((schema) => `Dropped ${schema}`), table(rows) || "There is no indexer."].join("\n"),
    );
  });
