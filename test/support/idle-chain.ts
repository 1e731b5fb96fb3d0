import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { dumpState } from "../../src/stack/anvil";
import { GENESIS_TIME, startChain } from "../../src/stack/chain";
import { type Deployment, startDeployment } from "./deployment";
import { tempFolder } from "./process";

/** The embedded chain, started from a state whose blocks are years old. `prepare` runs in those days. */
export async function reopenIdleChain(prepare?: (deployment: Deployment) => Promise<unknown>) {
  const deployment = await startDeployment({ wellKnown: true }, "--timestamp", String(GENESIS_TIME));
  const statePath = join(tempFolder(), "chain.json");
  try {
    await prepare?.(deployment);
    writeFileSync(statePath, await dumpState(deployment.anvil.provider));
  } finally {
    await deployment.stop();
  }
  return startChain({ statePath, port: 0, log: console.error });
}
