// Writes typechain-types for the contracts that get deployed, without Hardhat. The bytecode is the same as Hardhat's.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import solidity from "../../solidity.config.js";

const COMPILER = resolve("cache/compiler");
const require = createRequire(join(COMPILER, "package.json"));
const solc = require("solc");
const { runTypeChain } = require("typechain");

/** @param {string} source */
const read = (source) =>
  readFileSync(source.startsWith("contracts/") ? source : join(COMPILER, "node_modules", source), "utf8");

/** @param {string} source */
const settingsOf = (source) => (solidity.overrides[source] ?? solidity.compilers[0]).settings;

/** @param {string[]} sources Files that share their settings. Each holds the contract that it is named after. */
function compile(sources) {
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(sources.map((source) => [source, { content: read(source) }])),
    settings: {
      ...settingsOf(sources[0]),
      // solc generates code only for what is asked of it.
      outputSelection: Object.fromEntries(
        sources.map((source) => [source, { "*": ["abi", "evm.bytecode.object"] }]),
      ),
    },
  };
  const output = solc.compile(JSON.stringify(input), { import: (source) => ({ contents: read(source) }) });
  const { contracts, errors = [] } = JSON.parse(output);
  for (const { formattedMessage } of errors) console.error(formattedMessage);
  if (errors.some(({ severity }) => severity === "error")) process.exit(1);

  return sources.map((source) => {
    const { abi, evm } = contracts[source][basename(source, ".sol")];
    const artifact = join(COMPILER, "artifacts", source.replace(/sol$/, "json"));
    mkdirSync(dirname(artifact), { recursive: true });
    writeFileSync(artifact, JSON.stringify({ abi, bytecode: `0x${evm.bytecode.object}` }));
    return artifact;
  });
}

const door = readFileSync("src/chain/contracts.ts", "utf8");
const jobs = new Map();
for (const [, path] of door.matchAll(/typechain-types\/factories\/(.+)__factory"/g)) {
  const source = `${path}.sol`;
  const key = JSON.stringify(settingsOf(source));
  jobs.set(key, [...(jobs.get(key) ?? []), source]);
}
const artifacts = [...jobs.values()].flatMap(compile);

rmSync("typechain-types", { recursive: true, force: true });
await runTypeChain({
  cwd: process.cwd(),
  target: "ethers-v6",
  inputDir: join(COMPILER, "artifacts"),
  allFiles: artifacts,
  filesToProcess: artifacts,
  outDir: "typechain-types",
});
