import { ENSRegistryWithFallback__factory } from "../chain/contracts";
import type { Context } from "../client/context";
import { findStrangers } from "../migration/strangers";
import { withScratch } from "../scratch/scratch";
import { type Finding, ok, problem, warning } from "./finding";

/** Lists the names that came beneath someone else's through the old registry. */
export async function checkStrangers(context: Context): Promise<Finding[]> {
  const { manifest, rpc } = context;
  if (!manifest.oldRegistry) return [];
  const { standing } = await withScratch((scratch) => findStrangers(context, scratch));
  if (standing.length === 0) return [ok("No stranger's name stands beneath someone else's")];

  // Whoever closed the fallback may have accepted them.
  const registry = ENSRegistryWithFallback__factory.connect(manifest.contracts.ENSRegistry.address, rpc);
  const report = (await registry.fallbackClosed()) ? warning : problem;
  return standing.map(({ name, finding, fix }) => report(`${name} is a stranger's name: ${finding}`, fix));
}
