import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { ContractFactory, type ContractRunner, type JsonFragment } from "ethers";
import { type abis, readManifest } from "../../src";
import { DEFAULT_HOME } from "../../src/stack/home";
import { type Anvil, startAnvil } from "./anvil";
import { attachDeployment, type Deployment } from "./deployment";
import { ROOT, tempFolder } from "./process";
import type { Json } from "./proxy";
import { RECORDED_GENESIS, replayBlocks } from "./recorded-chain";

/** A file that the release produced. scripts/record-release.ts says how. */
export const releasedFile = (name: string) => join(ROOT, "test/released/v1", name);

export function readReleased(name: string): Json {
  const bytes = readFileSync(releasedFile(name));
  return JSON.parse(String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes));
}

type ContractName = keyof typeof abis;

export const releasedContracts: Record<ContractName, { abi: JsonFragment[]; bytecode: string }> =
  readReleased("contracts.json.gz");

/** Deploys a contract as it was released, on any network. */
export const releasedFactory = (name: ContractName, runner?: ContractRunner) =>
  new ContractFactory(releasedContracts[name].abi, releasedContracts[name].bytecode, runner);

/** A fresh node on which these recordings of the release's transactions have been mined, in turn. */
export async function startReleasedChain(
  ...recordings: Array<"plain" | "names" | "fallback" | "interrupted">
): Promise<Anvil> {
  const chains = readReleased("chains.json.gz");
  const anvil = await startAnvil(...RECORDED_GENESIS);
  await replayBlocks(
    anvil,
    recordings.flatMap((recording) => chains[recording]),
  );
  return anvil;
}

export type ReleasedOptions =
  /** Over ENS's old contracts, in which accounts 1 and 2 have alice.test and bob.test. */
  | { oldRegistry?: boolean; names?: false }
  /** With the names, records, values and open vote that the released commands went on to write. */
  | { oldRegistry?: false; names?: boolean };

/** What account 0 deployed with the release, for .test and .corp. */
export async function startReleased({ oldRegistry, names }: ReleasedOptions = {}): Promise<Deployment> {
  const recording = oldRegistry ? "fallback" : "plain";
  const anvil = await (names ? startReleasedChain(recording, "names") : startReleasedChain(recording));
  const path = join(tempFolder(), "private.json");
  copyFileSync(releasedFile(`${recording}.json`), path);
  return attachDeployment(anvil, await readManifest(path), path);
}

/** A folder with the home that the released `up` left, but for its index. */
export function folderWithReleasedHome() {
  const cwd = tempFolder();
  mkdirSync(join(cwd, DEFAULT_HOME));
  for (const [name, text] of Object.entries<string>(readReleased("home.json.gz")))
    writeFileSync(join(cwd, DEFAULT_HOME, name), text, { mode: 0o600 });
  return cwd;
}
