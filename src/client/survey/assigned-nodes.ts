import { id, ZeroAddress } from "ethers";
import { type Log, readLogs, streamLogs } from "../../chain/logs";
import { groupBy } from "../../group-by";
import { childNode, labelhash, namehash, splitName } from "../../names/hash";
import { IN_MEMORY, keysOf, type Table, type Tables } from "../../scratch/table";
import type { Context } from "../context";
import { addressIn } from "./holdings";
import { type LogSource, readLogsAbout } from "./logs-about";
import { readMany } from "./read-many";

export const NEW_OWNER = id("NewOwner(bytes32,bytes32,address)");
const OLD = id("old()").slice(0, 10);
/** Each level costs a pass over the chain's blocks, so a deeper tree is read whole. */
const MAX_LEVELS = 4;

export interface Subnode {
  parent: string;
  labelhash: string;
}

/** Every node that was ever assigned, oldest first. */
export type Tree = Table<Subnode>;

/** A registry and those that it falls back to, oldest first. The default is the deployment's. */
export async function readRegistries(
  context: Context,
  address = context.manifest.contracts.ENSRegistry.address,
  fromBlock = context.manifest.contracts.ENSRegistry.blockNumber,
): Promise<LogSource[]> {
  const [answer] = await readMany(context, [{ to: address, data: OLD, mayFail: true }]);
  const older = answer?.length === 66 ? addressIn(answer) : ZeroAddress;
  return [...(older === ZeroAddress ? [] : await readRegistries(context, older, 0)), { address, fromBlock }];
}

/** The nodes in the logs of a registry, and of those that it falls back to. */
export async function readTree(
  context: Context,
  registry: string,
  fromBlock: number,
  tables: Tables,
): Promise<Tree> {
  const tree = tables.table<Subnode>();
  for (const source of await readRegistries(context, registry, fromBlock))
    for await (const log of streamLogs(context.rpc, { ...source, topics: [NEW_OWNER] })) plant(tree, log);
  return tree;
}

export function readWholeTree(context: Context, tables = IN_MEMORY): Promise<Tree> {
  const { address, blockNumber } = context.manifest.contracts.ENSRegistry;
  return readTree(context, address, blockNumber, tables);
}

/** The nodes that were ever assigned beneath `tops`, level by level. For a shallow tree, only its own logs are kept. */
export async function readLevelsBeneath(context: Context, tops: readonly string[]): Promise<Tree[]> {
  const registries = await readRegistries(context);
  const levels: Tree[] = [];
  let families: Map<string, Array<[string, Subnode]>> | undefined;

  for (let parents = tops; ; ) {
    if (levels.length >= MAX_LEVELS)
      families ??= groupBy(await readWholeTree(context), ([, { parent }]) => parent);
    const level = families
      ? new Map(parents.flatMap((parent) => families?.get(parent) ?? []))
      : await readChildren(context, registries, parents);
    parents = [...keysOf(level)];
    if (parents.length === 0) return levels;
    levels.push(level);
  }
}

/** The logs in which `name` was given an owner by its parent's. */
export async function readAssignments(context: Context, name: string): Promise<Log[]> {
  const { label, parent } = splitName(name);
  const topics = [NEW_OWNER, namehash(parent), labelhash(label)];
  const registries = await readRegistries(context);
  return (await Promise.all(registries.map((source) => readLogs(context.rpc, { ...source, topics })))).flat();
}

async function readChildren(
  context: Context,
  registries: readonly LogSource[],
  parents: readonly string[],
): Promise<Tree> {
  const tree: Tree = new Map();
  for (const source of registries)
    for (const log of await readLogsAbout(context, source, [NEW_OWNER], parents)) plant(tree, log);
  return tree;
}

function plant(tree: Tree, { topics: [, parent, hash] }: Log): void {
  if (parent && hash) tree.set(childNode(parent, hash), { parent, labelhash: hash });
}
