// Installs packages, always at the versions of package-lock.json.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { run } from "./run.mjs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const VERSIONS = { ...dependencies, ...devDependencies };

const COMPILER = ["solc", "typechain", "@typechain/ethers-v6", "@openzeppelin/contracts", "solady"];

/** Only tests, checks and the library's types need these. They are most of the packages, and most of the bytes. */
const NOT_FOR_START = [
  /^@(biomejs|nomicfoundation|safe-global|types)\//,
  /^@ensdomains\/(ens|ensjs|resolver)$/,
  /^(chai|fast-check|hardhat|playwright-core|prettier.*|publint|rollup.*|solhint|ts-node|typescript)$/,
];

const FOR_START = Object.keys(VERSIONS).filter(
  (name) => !COMPILER.includes(name) && !NOT_FOR_START.some((pattern) => pattern.test(name)),
);

/** Exists while npm writes to node_modules. An install that was killed leaves packages that only look whole. */
const UNFINISHED = "cache/installing";

/** The flags of the npm command that runs this build reach the install too, such as `npm pack --dry-run`. */
const FLAGS = "--include=dev --no-dry-run --no-global --no-audit --no-fund";

/** @param {string} name */
export const isInstalled = (name) => existsSync(`node_modules/${name}/package.json`);

export const markInstalled = () => rmSync(UNFINISHED, { force: true });

export async function installEverything() {
  const missing = Object.keys(VERSIONS).filter((name) => !isInstalled(name));
  // npm makes every folder before it fills any.
  const isDamaged = existsSync(UNFINISHED) || missing.some((name) => existsSync(`node_modules/${name}`));
  if (!isDamaged && missing.length === 0) return;

  console.error("Installing the packages for development");
  mkdirSync("cache", { recursive: true });
  writeFileSync(UNFINISHED, "");
  // `npm ci` begins by emptying node_modules, from which `npm start` may be running.
  const command = isDamaged || !existsSync("node_modules") ? "ci" : "install --no-save";
  await run(`npm ${command} ${FLAGS}`, { env: { ...process.env, NAMESTEAD_INSTALLING: "1" } });
  markInstalled();
}

export async function installForStart() {
  console.error("Installing what npm start needs. `npm install` adds the development tools.");
  const modules = await installApart("cache/start", FOR_START);
  addHardhatStandIn(join(modules, ".bin"));
  rmSync("node_modules", { recursive: true, force: true });
  renameSync(modules, "node_modules");
}

/** The compiler has a folder of its own, so that it works while the rest is still being installed. */
export async function installCompiler() {
  // TypeChain's peers, TypeScript and ethers, are needed only by the code that it writes.
  await installApart("cache/compiler", COMPILER, "--legacy-peer-deps");
}

/**
 * npm cannot be asked for part of a project. But given a shorter package.json, it keeps that part of the lock.
 * @param {string} folder @param {string[]} names
 */
async function installApart(folder, names, flags = "") {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const dependencies = Object.fromEntries(names.map((name) => [name, VERSIONS[name]]));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
  for (const file of ["package-lock.json", ".npmrc"].filter(existsSync))
    copyFileSync(file, join(folder, file));
  await run(`npm install --loglevel=error ${FLAGS} ${flags}`, { cwd: folder });
  return join(folder, "node_modules");
}

/** Without it, `npx hardhat` would offer to fetch the newest Hardhat, which cannot load this project. @param {string} bin */
function addHardhatStandIn(bin) {
  const script = "../../scripts/build/hardhat-stand-in.mjs";
  writeFileSync(join(bin, "hardhat"), `#!/bin/sh\nexec node "$(dirname "$0")/${script}" "$@"\n`, {
    mode: 0o755,
  });
  // npm replaces this file while it runs, so cmd must not read on.
  writeFileSync(join(bin, "hardhat.cmd"), `@node "%~dp0${script}" %* & exit /b\r\n`);
}
