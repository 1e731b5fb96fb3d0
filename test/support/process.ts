import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { poll } from "../../src/chain/wait";

export const ROOT = join(__dirname, "../..");
export const CLI = join(ROOT, "dist/src/cli/main.js");

const SETTINGS =
  /^(RPC_URL|PRIVATE_KEY|KEYSTORE|KEYSTORE_PASSWORD|MNEMONIC|MAX_FEE|DATABASE_URL|ORIGINS|GATEWAY_KEY|GATEWAYS|ETH_PRIVKEY|LOGGING|(NAMESTEAD|HARDHAT|INFURA|LOGIN)_.*)$/;

const scratch = mkdtempSync(join(tmpdir(), "namestead-"));
const running = new Set<ChildProcess>();
process.once("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

/** An empty folder that is removed when the run ends. */
export const tempFolder = () => mkdtempSync(join(scratch, "case-"));

export interface RunOptions {
  env?: Record<string, string>;
  cwd?: string;
}

export type Started = ReturnType<typeof start>;

/** Starts a program with none of the developer's own settings. */
export function start(command: string, args: string[], { env = {}, cwd = tempFolder() }: RunOptions = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !SETTINGS.test(name));
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  running.add(child);

  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => {
    output.stdout += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    output.stderr += text;
  });
  const finished = once(child, "close").then(([code]) => {
    running.delete(child);
    return { code: code as number | null, ...output };
  });

  return {
    child,
    output,
    finished,
    /** Resolves with the match once the program has printed `pattern`. */
    async printed(pattern: RegExp) {
      const find = () => (output.stdout + output.stderr).match(pattern);
      const match = await poll(async () => find() ?? (running.has(child) ? undefined : null), 150_000);
      if (!match) throw new Error(`${pattern} was not printed:\n${output.stdout}${output.stderr}`);
      return match;
    },
    stop(signal: NodeJS.Signals = "SIGINT") {
      child.kill(signal);
      return finished;
    },
  };
}

export const startCli = (args: string[], options?: RunOptions) =>
  start(process.execPath, [CLI, ...args], options);

export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).finished;

/** Waits for something that a background process does, and fails with the last error when it never does. */
export async function eventually<T>(check: () => Promise<T>, timeoutMs = 60_000): Promise<T> {
  const passed = await poll(
    () =>
      check().then(
        (value) => ({ value }),
        () => undefined,
      ),
    timeoutMs,
  );
  return passed ? passed.value : check();
}
