import { readManifest } from "../../chain/manifest-file";
import { messageOf } from "../../errors";
import type { Index } from "../indexer";
import type { IndexStatus } from "../status";
import { connectDatabase } from "./connect";
import { hasStopped } from "./metadata";
import { findServable } from "./schemas";

const CHECK_INTERVAL_MS = 1000;

/** Reads the index that another process writes, and moves to a newer one once that has caught up. */
export async function startReplica(url: string, name: string, manifestPath: string): Promise<Index> {
  let manifest = await readManifest(manifestPath);
  const database = await connectDatabase(url);
  let served: Awaited<ReturnType<typeof findServable>>;
  let status: IndexStatus = { state: "starting", chains: [] };

  const check = async (): Promise<void> => {
    try {
      manifest = await readManifest(manifestPath);
      served = await findServable(
        database.query,
        name,
        manifest.chainId,
        manifest.contracts.ENSRegistry.address,
      );
      status = served?.indexingStatus ?? {
        state: "starting",
        chains: [],
        problem: `No indexer named ${name} has caught up with this deployment.`,
      };
      if (served && hasStopped(served)) status = { ...status, problem: "The indexer has stopped reporting." };
    } catch (error) {
      status = { ...status, problem: messageOf(error) };
    }
  };
  await check();
  const timer = setInterval(check, CHECK_INTERVAL_MS);

  return {
    get manifest() {
      return manifest;
    },
    get status() {
      return status;
    },
    current: () => served && { view: served.view, isReady: true },
    metrics: async () => "",
    stop() {
      clearInterval(timer);
      return database.close();
    },
  };
}
