import { getAddress } from "ethers";
import { withGenesisTransaction } from "../chain/genesis-logs";
import { positionOf, readKnownBlock } from "../chain/lag";
import type { Log } from "../chain/logs";
import { groupBy } from "../group-by";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import type { Context } from "./context";
import { readTokenChanges } from "./eth/events";
import { showTime } from "./eth/units";
import { type Change, changeIn, REGISTRY_EVENTS, RESOLVER_EVENTS } from "./records/changes";
import { readAssignments, readRegistries } from "./survey/assigned-nodes";
import { publicResolverLogs, readLogsAbout } from "./survey/logs-about";

export interface HistoryEntry extends Change {
  block: number;
  /** In ISO 8601. */
  time: string;
  /** Who signed the transaction. For a multisig or a relay, that is whoever submitted it. */
  sender: string;
  transaction: string;
  /** The contract that was written. */
  contract: string;
}

/**
 * Every change to `name`, oldest first: in the registry and those that it falls back to, in the PublicResolver,
 * in each resolver that the name has pointed to, and to its tokens.
 */
export async function getHistory(context: Context, input: string): Promise<HistoryEntry[]> {
  const name = parseName(input);
  const node = namehash(name);
  const inRegistries = await readAssignments(context, name);
  for (const source of await readRegistries(context))
    inRegistries.push(...(await readLogsAbout(context, source, REGISTRY_EVENTS, [node])));

  const ours = publicResolverLogs(context);
  const pointedTo = new Set(inRegistries.flatMap((log) => changeIn(log)?.values.resolver ?? []));
  const others = [...pointedTo].filter((address) => address !== ours.address);
  const inResolvers = await readLogsAbout(context, ours, RESOLVER_EVENTS, [node]);
  for (const address of others)
    inResolvers.push(...(await readLogsAbout(context, { address, fromBlock: 0 }, RESOLVER_EVENTS, [node])));

  const logs = [...inRegistries, ...inResolvers, ...(await readTokenChanges(context, name))].sort(
    (a, b) => a.blockNumber - b.blockNumber || a.logIndex - b.logIndex,
  );
  const blocks = [...groupBy(logs, ({ blockNumber }) => blockNumber)];
  const entries = await Promise.all(blocks.map(([block, some]) => describeBlock(context, block, some)));
  return entries.flat().filter((entry, index, all) => !repeats(entry, all[index - 1]));
}

/** Senders are read from the block, because geth forgets where old transactions are. */
async function describeBlock(
  { rpc }: Context,
  block: number,
  logs: Array<Log & { change?: Change }>,
): Promise<HistoryEntry[]> {
  const header = await withGenesisTransaction(
    rpc,
    await readKnownBlock<{ hash: string; from: string }>(rpc, block, true),
  );
  const time = showTime(positionOf(header).timestamp);
  const senders = new Map(header.transactions.map(({ hash, from }) => [hash, from]));

  return logs.flatMap((log) => {
    const [change, sender] = [log.change ?? changeIn(log), senders.get(log.transactionHash)];
    // A transaction that its block lacks was reorganised away a moment ago.
    if (!change || !sender) return [];
    const [transaction, contract] = [log.transactionHash, getAddress(log.address)];
    return { block, time, sender: getAddress(sender), transaction, contract, ...change };
  });
}

/** A resolver reports one write of the address in both of these events. */
function repeats(entry: HistoryEntry, before: HistoryEntry | undefined): boolean {
  if (!before || before.transaction !== entry.transaction || before.event === entry.event) return false;
  return entry.values.address !== undefined && entry.values.address === before.values.address;
}
