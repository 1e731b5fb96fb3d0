// A fresh clone's `npm start` with an empty npm cache, and the packed package in an empty project: the last commit
// against an earlier one. It needs the npm registry, so it is not among the benchmarks that run by default.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { poll } from "../../src/chain/wait";
import { claimPort, LOOPBACK } from "../../src/stack/ports";
import { ROOT, tempFolder } from "../../test/support/process";
import { atMost, figure, type Measurement, report } from "./report";

const PATIENCE_MS = 30 * 60_000;
const FIRST_PAGE = "seconds until the first page";

/** The file that appears when each phase ends. Phases may overlap. */
const PHASES = {
  "seconds until packages are installed": "node_modules/.package-lock.json",
  "seconds until contracts are compiled": "typechain-types/index.ts",
  "seconds until it is built": "dist/.built",
};

type Figures = Record<string, number>;

const git = (cwd: string, ...args: string[]): string =>
  execFileSync("git", args, { cwd, encoding: "utf8" }).trim();

/** Counts what is under `folder`, without following links. */
function weigh(folder: string): { packages: number; megabytes: number } {
  const paths = (parent: string): string[] =>
    readdirSync(parent, { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? paths(join(parent, entry.name)) : join(parent, entry.name),
    );
  const files = paths(folder);
  return {
    packages: files.filter((file) => /node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/.test(file)).length,
    megabytes: files.reduce((sum, file) => sum + lstatSync(file).size, 0) / 1e6,
  };
}

async function servesConsole(url: string): Promise<boolean> {
  const script = (await (await fetch(url)).text()).match(/<script[^>]* src="(.+?)"/)?.[1];
  return script !== undefined && (await fetch(new URL(script, url))).ok;
}

async function measureStart(clone: string, env: NodeJS.ProcessEnv): Promise<Figures> {
  const port = await claimPort(0, "--port");
  const figures: Figures = {};
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;

  // npm does not pass a signal on, so it gets a process group to which one can be sent.
  const npm = spawn("npm", ["start", "--", "--port", String(port), "--chain-port", "0"], {
    cwd: clone,
    env,
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  npm.stderr.pipe(process.stderr);
  const closed = once(npm, "close");
  const interrupt = (): void => void process.kill(-Number(npm.pid), "SIGINT");
  process.once("SIGINT", interrupt);

  const firstPage = await poll(async () => {
    if (npm.stderr.closed) throw new Error("npm start ended without a page");
    for (const [phase, file] of Object.entries(PHASES))
      if (existsSync(join(clone, file))) figures[phase] ??= seconds();
    return (await servesConsole(`http://${LOOPBACK}:${port}`).catch(() => false)) ? seconds() : undefined;
  }, PATIENCE_MS);
  process.off("SIGINT", interrupt);
  interrupt();
  await closed;
  if (firstPage === undefined) throw new Error("npm start gave no page in half an hour");

  rmSync(join(clone, ".namestead"), { recursive: true, force: true });
  const { packages, megabytes } = weigh(clone);
  return {
    ...figures,
    [FIRST_PAGE]: firstPage,
    "packages in the clone": packages,
    "MB in the clone, without .git": megabytes - weigh(join(clone, ".git")).megabytes,
    "MB in npm's cache": weigh(String(env.npm_config_cache)).megabytes,
  };
}

function measurePackage(clone: string, env: NodeJS.ProcessEnv): Figures {
  const npm = (cwd: string, ...args: string[]): string =>
    execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, encoding: "utf8" });
  type Packed = { filename: string; entryCount: number; size: number; unpackedSize: number };
  const [packed] = JSON.parse(npm(clone, "pack", "--json")) as [Packed];

  const project = tempFolder();
  writeFileSync(join(project, "package.json"), "{}");
  npm(project, "install", join(clone, packed.filename));
  const { packages, megabytes } = weigh(join(project, "node_modules"));
  return {
    "files in the package": packed.entryCount,
    "MB of the package, packed": packed.size / 1e6,
    "MB of the package, unpacked": packed.unpackedSize / 1e6,
    "packages in a project that installs it": packages,
    "MB in that project": megabytes,
  };
}

async function measure(commit: string): Promise<Figures> {
  const clone = tempFolder();
  git(clone, "clone", "--quiet", "--no-checkout", ROOT, ".");
  git(clone, "checkout", "--quiet", "--detach", commit);
  const env = { ...process.env, npm_config_cache: tempFolder() };
  return { ...(await measureStart(clone, env)), ...measurePackage(clone, env) };
}

async function main([revision]: string[]): Promise<void> {
  if (revision === undefined) {
    console.error("Name the commit to compare with: npx ts-node scripts/bench/install.ts COMMIT");
    process.exit(2);
  }
  const earlier = git(ROOT, "rev-parse", "--verify", `${revision}^{commit}`);
  const after = await measure(git(ROOT, "rev-parse", "HEAD"));
  const before = await measure(earlier);

  const shown = (value = Number.NaN): string => figure(Number(value.toFixed(1)));
  const rows = Object.keys(after).map(
    (what): Measurement => ({ what, measured: `${shown(before[what])} → ${shown(after[what])}` }),
  );
  report(`Installing, from ${earlier.slice(0, 7)} to the last commit`, [
    ...rows,
    atMost(
      "time to the first page, over the earlier one's",
      Number(after[FIRST_PAGE]) / Number(before[FIRST_PAGE]),
      0.5,
    ),
  ]);
}

void main(process.argv.slice(2));
