import { readGenesisRecord } from "../../src/chain/genesis-record";
import { type DraftManifest, parseDraftManifest } from "../../src/chain/manifest";
import type { Rpc } from "../../src/chain/rpc";
import type { DeployOptions } from "../options";

/** Fills a manifest that has yet to begin with the deployment in the chain's genesis block, if there is one. */
export async function adoptGenesis(
  rpc: Rpc,
  manifest: DraftManifest,
  { wellKnown, oldRegistry }: DeployOptions,
): Promise<void> {
  if (manifest.contracts.ENSRegistry || wellKnown === false) return;
  const record = await readGenesisRecord(rpc);
  // To fall back to another registry, even the one in genesis, takes a deployment of its own.
  if (!record || (oldRegistry && oldRegistry !== record.manifest.oldRegistry)) return;
  Object.assign(manifest, parseDraftManifest({ ...manifest, ...record.manifest }, "The genesis record"));
}
