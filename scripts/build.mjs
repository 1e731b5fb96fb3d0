// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in
// a fresh clone. It is plain JavaScript because it runs before TypeScript is installed.
//
//   build.mjs           everything
//   build.mjs start     only what `namestead up` needs
//   build.mjs install   every package, and no build
//   build.mjs prepare   what the npm command that runs it needs
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import {
  installCompiler,
  installEverything,
  installForStart,
  isInstalled,
  markInstalled,
} from "./build/install.mjs";
import { run, together } from "./build/run.mjs";

const PACKAGES = ["package-lock.json", "scripts/build/install.mjs"];
const CONTRACTS = ["contracts", "solidity.config.js", "package-lock.json"];
const CODE = [...CONTRACTS, "deploy", "src", "scripts/build"];

/** @param {string} path @returns {number} When anything at or under `path` last changed. */
function changedAt(path) {
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((child) => changedAt(join(path, child))));
}

/**
 * Does `work` unless it has finished since `sources` last changed.
 * @param {string} stamp @param {string[]} sources @param {() => Promise<unknown>} work
 */
async function update(stamp, sources, work) {
  if (existsSync(stamp) && sources.every((source) => changedAt(source) <= changedAt(stamp))) return;
  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, "");
}

const compileWithHardhat = () =>
  update("typechain-types/.by-hardhat", [...CONTRACTS, "hardhat.config.ts"], () => {
    console.error("Compiling the contracts");
    // Hardhat's cache does not notice that its typings are gone.
    const force = existsSync("typechain-types/hardhat.d.ts") ? "" : "--force";
    return run(`hardhat compile --quiet --concurrency ${availableParallelism()} ${force}`);
  });

const compileWithoutHardhat = () =>
  update("typechain-types/.by-solc", [...CONTRACTS, "src/chain/contracts.ts"], async () => {
    await update("cache/compiler/.installed", PACKAGES, installCompiler);
    console.error("Compiling the contracts");
    await run("node scripts/build/contracts.mjs");
  });

const buildProgram = () =>
  update("dist/.built", CODE, () => {
    console.error("Building the commands and the console");
    rmSync("dist/src", { recursive: true, force: true });
    return together(
      run("vite build --config src/console/vite.config.mts"),
      run("node scripts/build/cli.mjs"),
      run("node scripts/build/modules.mjs"),
    );
  });

const buildLibrary = () =>
  update("dist/.library", CODE, () => {
    console.error("Building the library");
    return run("node scripts/build/library.mjs");
  });

/** @param {string | undefined} goal */
async function build(goal) {
  if (goal === "install") return installEverything();

  if (goal === "start" && !isInstalled("hardhat")) {
    await together(update("node_modules/.for-start", PACKAGES, installForStart), compileWithoutHardhat());
    return buildProgram();
  }

  await installEverything();
  await compileWithHardhat();
  await (goal === "start" ? buildProgram() : together(buildProgram(), buildLibrary()));
}

/** npm runs `prepare` once it has installed, before it packs, and for `npx namestead`. */
async function prepare() {
  const { npm_command: command, NAMESTEAD_INSTALLING: isOwnInstall } = process.env;
  if (isOwnInstall) return;
  if (command === "ci" || command === "install") markInstalled();
  await build(command === "exec" ? "start" : undefined);
}

const [goal] = process.argv.slice(2);
try {
  await (goal === "prepare" ? prepare() : build(goal));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
