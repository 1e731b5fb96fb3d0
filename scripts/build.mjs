// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in
// a fresh clone. It is plain JavaScript because it runs before TypeScript is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** @param {string} command */
function run(command) {
  // Standard output is left to the command that this build comes before, such as `npm pack --json`.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} path @returns {number} When anything at or under `path` last changed. */
function changedAt(path) {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((child) => changedAt(join(path, child))));
}

/** @param {string} stamp @param {string[]} sources */
const isOutdated = (stamp, sources) =>
  !existsSync(stamp) || sources.some((source) => changedAt(source) > changedAt(stamp));

// npm runs this script itself, as `prepare`, once it has installed.
const isInstalling = process.env.npm_lifecycle_event === "prepare";
const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(`node_modules/${name}`),
);
if (!isInstalling && !isInstalled) run("npm ci --include=dev");

if (
  isOutdated("dist/.built", ["contracts", "deploy", "src", "hardhat.config.ts", "package-lock.json"]) ||
  !existsSync("typechain-types")
) {
  console.error("Building Namestead");
  run("hardhat compile --quiet");
  rmSync("dist", { recursive: true, force: true });
  run("tsc --project tsconfig.build.json");
  run("vite build --config src/console/vite.config.mts");
  run("node scripts/build-library.mjs");
  run("node scripts/build-cli.mjs");
  writeFileSync("dist/.built", "");
}
