import { rm } from "node:fs/promises";
import { deployNamestead } from "../../deploy/runner";
import type { Manifest } from "../chain/manifest";
import { writeJsonFile } from "../files";
import { startChain } from "./chain";
import { devAccount } from "./dev-accounts";
import { homePaths } from "./home";
import type { Lifetime } from "./lifetime";
import { takeLock } from "./lock";

export interface StackOptions {
  home: string;
  chainPort: number;
  reset: boolean;
  log(line: string): void;
}

export interface Stack {
  rpcUrl: string;
  manifest: Manifest;
}

/** Starts the embedded chain and deploys to it. Both last for `lifetime`. */
export async function startStack(
  { home, chainPort, reset, log }: StackOptions,
  lifetime: Lifetime,
): Promise<Stack> {
  const paths = homePaths(home);
  lifetime.onEnd((await takeLock(paths.lock)).release);
  if (reset) {
    for (const path of [paths.chain, paths.manifest, paths.index])
      await rm(path, { recursive: true, force: true });
  }

  const chain = await startChain(paths.chain, chainPort, log);
  lifetime.onEnd(chain.stop);
  lifetime.dependOn(chain.failure);

  const manifest = await deployNamestead(devAccount(0).connect(chain.provider), {
    deployment: paths.manifest,
  });
  await chain.save();
  await writeJsonFile(paths.stack, { rpcUrl: chain.url });
  return { rpcUrl: chain.url, manifest };
}
