// A node that lags, behind a load balancer or while it syncs, answers as if later blocks did not exist.
import { NamesteadError } from "../errors";
import type { Rpc } from "./rpc";
import { inSeconds } from "./time";
import { poll } from "./wait";

/** How long a node gets to come up with a block that it should have. */
export const LAG_PATIENCE_MS = 3000;

/** The chain id of `geth --dev`. */
const GETH_DEV_CHAIN = 1337;

export type Requester = Pick<Rpc, "send">;

/** Where a block stands in its chain. */
export interface Position {
  number: number;
  /** In seconds. */
  timestamp: number;
}

export interface RawBlock<Transaction = string> {
  number: string;
  hash: string;
  timestamp: string;
  logsBloom: string;
  transactions: Transaction[];
}

/** The node lacks blocks that its chain has. Nothing may be reset on its word. */
export class NodeBehindError extends NamesteadError {
  override name = "NodeBehindError";
  readonly finding: string;

  constructor(
    evidence: string,
    readonly advice = "Wait until it has caught up, or use another node.",
  ) {
    const finding = `The node is behind: ${evidence}`;
    super(`${finding}. ${advice}`);
    this.finding = finding;
  }
}

export const toBlockTag = (number: number): string => `0x${number.toString(16)}`;

export const positionOf = ({ number, timestamp }: RawBlock<unknown>): Position => ({
  number: Number(number),
  timestamp: inSeconds(BigInt(timestamp)),
});

/** Asks `probe` until it has an answer. `evidence` says what the lack of one shows. */
export async function outwaitLag<T>(
  probe: () => Promise<T | null | undefined>,
  evidence: string,
): Promise<T> {
  const answer = await poll(async () => (await probe()) ?? undefined, LAG_PATIENCE_MS);
  if (answer === undefined) throw new NodeBehindError(evidence);
  return answer;
}

/** A block that the chain is known to have. */
export function readKnownBlock<Transaction = string>(
  rpc: Requester,
  block: number | "latest",
  withTransactions = false,
): Promise<RawBlock<Transaction>> {
  const params = [block === "latest" ? block : toBlockTag(block), withTransactions];
  return outwaitLag(
    () => rpc.send("eth_getBlockByNumber", params) as Promise<RawBlock<Transaction> | null>,
    `it does not give block ${block}`,
  );
}

export async function readHeadNumber(rpc: Requester): Promise<number> {
  return Number(await rpc.send("eth_blockNumber", []));
}

/** Whether the node knows of blocks that it lacks. geth also calls it syncing while it only indexes transactions. */
export async function isSyncing(rpc: Requester): Promise<boolean> {
  type Progress = { currentBlock?: string; highestBlock?: string };
  const progress = (await rpc.send("eth_syncing", []).catch(() => false)) as Progress | false;
  if (!progress) return false;
  const { currentBlock = 0, highestBlock = Number.POSITIVE_INFINITY } = progress;
  return Number(currentBlock) < Number(highestBlock);
}

/**
 * Whether the chain itself has gone back to before `known`, a block that was seen on it. Otherwise a
 * node whose `head` is lower merely lags.
 */
export async function hasGoneBack(
  rpc: Requester,
  head: Position,
  known: { number: number; timestamp?: number },
): Promise<boolean> {
  if (head.number >= known.number) return false;
  // No block is younger than one that descends from it.
  if (known.timestamp !== undefined && head.timestamp > known.timestamp) return true;
  if (await isSyncing(rpc)) return false;
  return ((await developmentHead(rpc)) ?? known.number) < known.number;
}

/** Whether `head` is merely an older view of the chain on which `known` was seen. */
export async function lagsBehind(rpc: Requester, head: Position, known?: Position): Promise<boolean> {
  return known !== undefined && head.number < known.number && !(await hasGoneBack(rpc, head, known));
}

export const isDevelopmentNode = async (rpc: Requester): Promise<boolean> =>
  (await developmentHead(rpc)) !== undefined;

/** The head of Anvil, Hardhat's network or `geth --dev`. Each is the only node of its chain, and so cannot lag. */
async function developmentHead(rpc: Requester): Promise<number | undefined> {
  const ask = <T>(method: string): Promise<T | undefined> =>
    (rpc.send(method, []) as Promise<T>).catch(() => undefined);

  const metadata = await ask<{ latestBlockNumber?: number }>("hardhat_metadata");
  if (metadata?.latestBlockNumber !== undefined) return Number(metadata.latestBlockNumber);

  const isGethDev =
    Number(await ask("eth_chainId")) === GETH_DEV_CHAIN &&
    /^Geth\//.test((await ask<string>("web3_clientVersion")) ?? "") &&
    Number(await ask("net_peerCount")) === 0 &&
    // A Clique or GoQuorum chain can have the same id, but its blocks have a difficulty or a seal.
    (await isUnsealed(rpc));
  return isGethDev ? readHeadNumber(rpc) : undefined;
}

async function isUnsealed(rpc: Requester): Promise<boolean> {
  const genesis: RawBlock & { difficulty?: string; extraData?: string } = await readKnownBlock(rpc, 0);
  return Number(genesis.difficulty) === 0 && genesis.extraData === "0x";
}
