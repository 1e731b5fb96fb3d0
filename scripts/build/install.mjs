// Installs packages, always at the versions of package-lock.json.

import { randomUUID } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { rm } from "node:fs/promises";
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
  await installPart("start", FOR_START, "node_modules");
  addHardhatStandIn();
}

/** The compiler has a folder of its own, so that it works while the rest is still being installed. */
export async function installCompiler() {
  // TypeChain's peers, TypeScript and ethers, are needed only by the code that it writes.
  await installPart("compiler", COMPILER, "cache/compiler/node_modules", "--legacy-peer-deps");
}

/**
 * npm cannot be asked for part of a project. But given a shorter package.json, it keeps that part of the lock.
 * @param {string} part @param {string[]} names @param {string} target
 */
async function installPart(part, names, target, flags = "") {
  // After Ctrl-C, npm goes on writing for a while. So each attempt has a new folder, and the last may resist removal.
  const attempts = join("cache", part, "attempts");
  await rm(attempts, { recursive: true }).catch(() => {});
  const folder = join(attempts, randomUUID().slice(0, 8));
  mkdirSync(folder, { recursive: true });

  const dependencies = Object.fromEntries(names.map((name) => [name, VERSIONS[name]]));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
  for (const file of ["package-lock.json", ".npmrc"].filter(existsSync))
    copyFileSync(file, join(folder, file));
  await run(`npm install --loglevel=error ${FLAGS} ${flags}`, { cwd: folder });

  rmSync(target, { recursive: true, force: true });
  renameSync(join(folder, "node_modules"), target);
}

/** Without it, `npx hardhat` would offer to fetch the newest Hardhat, which cannot load this project. */
function addHardhatStandIn() {
  const script = "../../scripts/build/hardhat-stand-in.mjs";
  writeFileSync("node_modules/.bin/hardhat", `#!/bin/sh\nexec node "$(dirname "$0")/${script}" "$@"\n`, {
    mode: 0o755,
  });
  // npm replaces this file while it runs, so cmd must not read on.
  writeFileSync("node_modules/.bin/hardhat.cmd", `@node "%~dp0${script}" %* & exit /b\r\n`);
}
