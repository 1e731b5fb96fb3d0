import { join } from "node:path";
import { createClient, readManifest } from "../../src";
import { devAccount } from "../../src/stack/dev-accounts";
import { type Started, startCli, tempFolder } from "./process";
import { TestProvider } from "./provider";
import { apiAt } from "./server";

export type Stack = Awaited<ReturnType<typeof startStack>>;

export const FREE_PORTS = ["--port", "0", "--chain-port", "0"];

/** What `up` says before its index is ready. */
export const SERVING = /The chain answers at (\S+) and the console at (\S+) /;

/** Runs `namestead up` in `cwd`, on free ports. */
export const startStack = (args: string[] = [], cwd = tempFolder()) =>
  attachStack(startCli(["up", ...FREE_PORTS, ...args], { cwd }), cwd);

/** Waits until a running `namestead up` is ready. */
export async function attachStack(process: Started, cwd: string) {
  const [, url, rpcUrl] = await process.printed(/Console +(\S+)[\s\S]*RPC URL +(\S+)/);
  const manifest = await readManifest(join(cwd, ".namestead/deployment.json"));
  const provider = new TestProvider(rpcUrl!);
  return {
    ...process,
    ...apiAt(url!),
    cwd,
    rpcUrl: rpcUrl!,
    manifest,
    provider,
    address: (account: number) => devAccount(account).address,
    client: (account: number) => createClient(manifest, devAccount(account).connect(provider)),
  };
}
