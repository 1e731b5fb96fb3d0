import { existsSync } from "node:fs";
import type { NodeProvider } from "../chain/node";
import { readBlock } from "../chain/rpc";
import { messageOf, NamesteadError } from "../errors";
import { replaceFile } from "../files";
import { dumpState, launchAnvil } from "./anvil";
import { keepRecent } from "./heartbeat";
import { claimPort } from "./ports";

const SAVE_INTERVAL_MS = 1000;

/** Anvil makes a genesis block at each start, beside the one that it loads. A fixed time makes them equal. */
export const GENESIS_TIME = 1_700_000_000;

export interface ChainOptions {
  statePath: string;
  port: number;
  /** Ignores the saved state, and so replaces it. */
  isFresh?: boolean;
  log(line: string): void;
}

export interface EmbeddedChain {
  url: string;
  provider: NodeProvider;
  /** Rejects when the chain ends without having been asked to. */
  failure: Promise<never>;
  save(): Promise<void>;
  /** Saves the chain and ends it. */
  stop(): Promise<void>;
}

/**
 * Starts Anvil from the state in `statePath`, and saves it there again a second after each change.
 * Anvil's own `--state` rewrites that file in place, so a kill at the wrong moment would lose it all.
 */
export async function startChain({ statePath, port, isFresh, log }: ChainOptions): Promise<EmbeddedChain> {
  const isLoaded = existsSync(statePath) && !isFresh;
  const args = ["--timestamp", String(GENESIS_TIME), ...(isLoaded ? ["--load-state", statePath] : [])];
  const anvil = await launchAnvil(await claimPort(port, "--chain-port"), args, (stderr) =>
    stderr.includes("--load-state") ? unreadable(statePath) : undefined,
  );
  const { url, provider, failure } = anvil;
  // A test may have moved the chain's clock ahead, and time must not run backwards.
  const { hash, timestamp } = await readBlock(provider, "latest");
  await provider.send("evm_setTime", [Math.max(timestamp, Math.floor(Date.now() / 1000))]);
  const endHeartbeat = await keepRecent(provider);
  const saver = keepSaved(provider, statePath, isLoaded ? hash : undefined, log);
  return {
    url,
    provider,
    failure,
    save: () => saver.save(),
    async stop() {
      endHeartbeat();
      saver.cancel();
      try {
        // Calls such as anvil_setBalance change the state without a block.
        if (anvil.isRunning()) await saver.save("always");
      } finally {
        await anvil.stop();
      }
    },
  };
}

const unreadable = (statePath: string): NamesteadError =>
  new NamesteadError(
    `The chain's state in ${statePath} cannot be read. Restore it from a copy, or start afresh with --reset.`,
  );

function keepSaved(
  provider: NodeProvider,
  statePath: string,
  savedHead: string | undefined,
  warn: (line: string) => void,
): { save(when?: "always"): Promise<void>; cancel(): void } {
  let saving: Promise<void> = Promise.resolve();

  const write = async (when: "always" | "after a block"): Promise<void> => {
    const { hash } = await readBlock(provider, "latest");
    if (hash === savedHead && when !== "always") return;
    await replaceFile(statePath, await dumpState(provider));
    savedHead = hash;
  };
  const save = (when: "always" | "after a block" = "after a block"): Promise<void> => {
    saving = saving.catch(() => {}).then(() => write(when));
    return saving;
  };

  let cancelled = false;
  const tick = async (): Promise<void> => {
    if (cancelled) return;
    const start = Date.now();
    await save().catch(
      (error: unknown) => cancelled || warn(`Could not save the chain: ${messageOf(error)}`),
    );
    // A large chain is saved less often, so that saving takes at most half of its time.
    setTimeout(tick, Math.max(SAVE_INTERVAL_MS, Date.now() - start)).unref();
  };
  setTimeout(tick, SAVE_INTERVAL_MS).unref();

  return {
    save,
    cancel() {
      cancelled = true;
    },
  };
}
