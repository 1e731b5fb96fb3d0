import { join } from "node:path";
import { createClient, type DeployOptions, deployNamestead, type Manifest } from "../../src";
import { type Anvil, devKey, startAnvil } from "./anvil";
import { runCli, tempFolder } from "./process";

export type Deployment = ReturnType<typeof attachDeployment>;

/** Namestead on `anvil`, deployed by account 0. */
export async function deployOn(anvil: Anvil, options: DeployOptions = {}) {
  const path = join(tempFolder(), "private.json");
  const manifest = await deployNamestead(anvil.wallet(0), { ...options, deployment: path });
  return attachDeployment(anvil, manifest, path);
}

/** The deployment on `anvil` whose manifest is kept at `path`. */
export function attachDeployment(anvil: Anvil, manifest: Manifest, path: string) {
  const env = { RPC_URL: anvil.url, NAMESTEAD_DEPLOYMENT: path };
  return {
    anvil,
    manifest,
    path,
    env,
    address: (account: number) => anvil.wallet(account).address,
    client: (account: number) => createClient(manifest, anvil.wallet(account)),
    /** Runs `namestead` with the key of `account`. */
    cli: (account: number, ...args: string[]) =>
      runCli(args, { env: { ...env, PRIVATE_KEY: devKey(account) } }),
    stop: anvil.stop,
  };
}

export const startDeployment = async (options?: DeployOptions, ...anvilArgs: string[]) =>
  deployOn(await startAnvil(...anvilArgs), options);
