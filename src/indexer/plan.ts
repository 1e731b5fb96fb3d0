import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { getAddress, getCreateAddress } from "ethers";
import { builtFile } from "../built-file";
import { readGenesisRecord } from "../chain/genesis-record";
import { readKnownBlock } from "../chain/lag";
import { type DeployedContract, labelSources } from "../chain/manifest";
import type { Rpc } from "../chain/rpc";
import { messageOf, UsageError } from "../errors";
import { labelhash, labelsOf, namehash, splitName } from "../names/hash";
import { SERVICE_NAMES } from "../names/service-names";
import type { AppSettings, ChainSettings, SourceSettings } from "./app-settings";
import type { Layout } from "./layout";
import { ponderPath } from "./ponder-path";
import type { Source } from "./sources";

const APP_FOLDER = builtFile("src/indexer/app");

/** What is to be indexed. */
export interface Plan extends Pick<AppSettings, "chains" | "labels" | "labelsFile"> {
  layout: Layout;
  /** The root deployment's registry. */
  registry: string;
  /** Differs whenever the same chains would give other rows: another manifest, word list or code. */
  fingerprint: string;
}

export const digest = (...parts: Array<string | Buffer>): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

/** Differs whenever the tables do. A server can read any index that has its own checksum. */
export const tablesChecksum = (): string => digest(readFileSync(join(APP_FOLDER, "tables.mjs")));

export async function makePlan(
  sources: [Source, ...Source[]],
  rootRpc: Rpc,
  wordList?: string,
): Promise<Plan> {
  const [root, ...further] = sources;
  const firstRootOwner = await creatorOf(rootRpc, root.manifest.contracts.ENSRegistry);

  const chains = new Map<number, ChainSettings>();
  for (const source of sources) {
    const { chainId: id } = source.manifest;
    const chain = chains.get(id) ?? { id, rpcUrl: source.rpcUrl, sources: [] };
    chain.sources.push({ ...settingsOf(source), ...(source === root && { firstRootOwner }) });
    chains.set(id, chain);
  }

  const tlds = sources.flatMap(({ manifest }) => Object.keys(manifest.registrars));
  const labels = ["reverse", "addr", "eth", ...Object.keys(SERVICE_NAMES), ...tlds.flatMap(labelsOf)];
  const indexed = JSON.stringify([[...chains.values()].map(({ id, sources }) => [id, sources]), labels]);
  return {
    chains: [...chains.values()],
    labels,
    labelsFile: wordList && resolve(wordList),
    layout: { rootChainId: root.manifest.chainId, managedNodes: further.map(({ name }) => namehash(name)) },
    registry: root.manifest.contracts.ENSRegistry.address.toLowerCase(),
    fingerprint: digest(indexed, readWordList(wordList), ...appCode()),
  };
}

function settingsOf({ name, manifest }: Source): SourceSettings {
  const { contracts, registrars, oldRegistry } = manifest;
  const lower = ({ address }: DeployedContract): string => address.toLowerCase();
  const { label, parent } = splitName(name);
  const {
    BaseRegistrarImplementation: base,
    ETHRegistrarController: seller,
    NameWrapper: wrapper,
  } = contracts;
  return {
    name,
    node: namehash(name),
    parent: name === "" ? undefined : { node: namehash(parent), labelhash: labelhash(label) },
    registry: lower(contracts.ENSRegistry),
    oldRegistry: oldRegistry?.toLowerCase(),
    startBlock: oldRegistry ? 0 : Math.min(contracts.ENSRegistry.blockNumber, contracts.Ansible.blockNumber),
    registrars: Object.fromEntries(
      Object.entries(registrars).map(([tld, registrar]) => [namehash(tld), lower(registrar)]),
    ),
    labelSources: labelSources(manifest).map(lower),
    reverseRegistrar: lower(contracts.ReverseRegistrar),
    linkResolver: contracts.LinkResolver && lower(contracts.LinkResolver),
    ansible: lower(contracts.Ansible),
    eth: base &&
      seller &&
      wrapper && { registrar: lower(base), controller: lower(seller), wrapper: lower(wrapper) },
  };
}

async function creatorOf(rpc: Rpc, { address, blockNumber }: DeployedContract): Promise<string | undefined> {
  if (blockNumber === 0) return (await readGenesisRecord(rpc))?.deployer.toLowerCase();
  type Transaction = { from: string; nonce: string; to: string | null };
  const block = await readKnownBlock<Transaction>(rpc, blockNumber, true);
  // At a public address, the first call is the one that runs the constructor.
  return block.transactions
    .find(({ to, from, nonce }) => getAddress(to ?? getCreateAddress({ from, nonce })) === address)
    ?.from.toLowerCase();
}

function readWordList(path: string | undefined): Buffer {
  try {
    return path === undefined ? Buffer.of() : readFileSync(path);
  } catch (error) {
    throw new UsageError(`Cannot read the word list: ${messageOf(error)}.`);
  }
}

function appCode(): Buffer[] {
  const files = readdirSync(APP_FOLDER, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".mjs"),
  );
  return [
    ...files.sort().map((file) => join(APP_FOLDER, file)),
    builtFile("src/indexer/layout.js"),
    ponderPath("package.json"),
  ].map((file) => readFileSync(file));
}
