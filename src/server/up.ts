import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { deployNamestead } from "../../deploy/runner";
import type { ReadOptions } from "../bulk/read/name-file";
import { readHeadNumber } from "../chain/lag";
import type { Manifest } from "../chain/manifest";
import { sleep } from "../chain/wait";
import { writeJsonFile } from "../files";
import { openServer } from "../http/server";
import { FINALITY_DEPTH } from "../indexer/landmarks";
import { warmUpPonder } from "../indexer/ponder-process";
import { startChain } from "../stack/chain";
import { devAccount, devAccounts } from "../stack/dev-accounts";
import { homePaths } from "../stack/home";
import type { Lifetime } from "../stack/lifetime";
import { takeLock } from "../stack/lock";
import { serve } from "./serve";

export interface StackOptions extends ReadOptions {
  home: string;
  host: string;
  port: number;
  chainPort: number;
  /** A name file to apply. */
  names?: string;
  reset?: boolean;
  /** Adds `.eth`. A home that has it keeps it. */
  eth?: boolean;
  databaseUrl?: string;
  avatarOrigins?: string[];
  log(line: string): void;
}

export interface Stack {
  url: string;
  rpcUrl: string;
  manifest: Manifest;
}

/** Starts the embedded chain, deploys to it and serves it, for `lifetime`. Returns once the index has caught up. */
export async function startStack(options: StackOptions, lifetime: Lifetime): Promise<Stack> {
  const { home, names, encoding, sheet, databaseUrl, log } = options;
  const { signal } = lifetime;
  const paths = homePaths(home);
  const lock = await takeLock(paths.lock);
  lifetime.onEnd(lock.release);
  await rm(paths.stack, { force: true });
  // A mistake in the file must not come to light after --reset has done its work.
  if (names !== undefined) {
    const { checkNameFile } = await import("../bulk/apply/apply-file.js");
    await checkNameFile(names, { encoding, sheet }, options.reset ? "all new" : undefined);
  }
  const server = await openServer(options.host, options.port);
  lifetime.onEnd(server.close);

  warmUpPonder();
  const chain = await startChain({
    statePath: paths.chain,
    port: options.chainPort,
    isFresh: options.reset,
    log,
  });
  lifetime.onEnd(chain.stop);
  lifetime.dependOn(chain.failure);
  if (options.reset) await rm(paths.manifest, { force: true });
  // Since the last start, names of the file may have passed out of the deployer's hands.
  const skipRefused = existsSync(paths.manifest);

  const deployer = devAccount(0).connect(chain.provider);
  // A chain that has been used keeps the addresses that it has.
  const wellKnown = (await readHeadNumber(chain.provider)) === 0 || undefined;
  const manifest = await deployNamestead(deployer, {
    wellKnown,
    eth: options.eth,
    deployment: paths.manifest,
  });
  await writeJsonFile(paths.stack, { rpcUrl: chain.url });

  if (names !== undefined) {
    const { applyNameFile } = await import("../bulk/apply/apply-file.js");
    const { transactions } = await applyNameFile(names, manifest, deployer, {
      onProgress: log,
      signal,
      skipRefused,
      encoding,
      sheet,
    });
    // Ponder indexes final blocks many times faster than recent ones.
    if (transactions > 10) await chain.provider.send("anvil_mine", [FINALITY_DEPTH]);
  }
  await chain.save();
  signal.throwIfAborted();

  const index = await serve(
    server,
    {
      home,
      databaseUrl,
      log,
      rpcUrl: chain.url,
      publicRpcUrl: chain.url,
      avatarOrigins: options.avatarOrigins,
      manifestPath: paths.manifest,
      devAccounts: devAccounts().map(({ address }) => address),
      // A kill can take the chain back to its last save, which the index may be ahead of.
      rebuild: options.reset || lock.wasAbandoned,
    },
    lifetime,
  );
  // Worded unlike the announcement of `up`, for which programs wait before they query the index.
  log(`The chain answers at ${chain.url} and the console at ${server.url} while the index starts`);
  while (index.status.state !== "following") {
    await sleep(25);
    signal.throwIfAborted();
  }
  return { url: server.url, rpcUrl: chain.url, manifest };
}
