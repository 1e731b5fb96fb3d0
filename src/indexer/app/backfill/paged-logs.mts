// Ponder holds all the logs of a range of blocks in memory, and sizes the range by how long the last one took:
// after an idle stretch, one range can hold a whole import. So its requests for logs are answered here, by
// writing the logs into its RPC cache a page at a time. It is given one log of each transaction, from which it
// learns which blocks and transactions to fetch, and it reads the events from the cache as it always does.

import { setImmediate as nextTurn } from "node:timers/promises";
import { zeroHash } from "viem";
import type { LogCriteria, RawLog } from "../../../chain/receipt-logs.js";
import { internals, query, type Transaction } from "../internals.mjs";
import { nodeOf } from "../node.mjs";
import { chainOf } from "../settings.mjs";

type Log = RawLog & { transactionIndex?: string };
type RangeFilter = Required<LogCriteria> & { fromBlock: string; toBlock: string };

/** The filters of one range of blocks. Ponder asks for all of them as it begins the range's transaction. */
interface Range {
  tx: Transaction;
  /** By chain id, as on PGlite the transactions of two chains can begin at the same moment. */
  filters: Map<number, RangeFilter[]>;
}

export function writeLogsInPages(): void {
  const { syncQB } = internals.PONDER_DATABASE;
  const { chains, rpcs } = internals.PONDER_INDEXING_BUILD;
  const { transaction } = syncQB;
  let beginning: Range | undefined;

  syncQB.transaction = (work, ...options) =>
    transaction(
      (tx) => {
        const range = { tx, filters: new Map() };
        beginning = range;
        setImmediate(() => {
          if (beginning === range) beginning = undefined;
        });
        return work(tx);
      },
      ...options,
    );

  for (const [index, rpc] of rpcs.entries()) {
    const { request } = rpc;
    const chainId = chains[index]?.id as number;
    rpc.request = async (body, context) => {
      const [range, filter] = [beginning, body.params?.[0] as RangeFilter];
      if (!range || body.method !== "eth_getLogs" || !filter.fromBlock) return request(body, context);
      // The first request waits for the others, and is answered for all.
      const filters = range.filters.get(chainId) ?? [];
      range.filters.set(chainId, filters);
      if (filters.push(filter) > 1) return [];
      await nextTurn();
      return storeRange(chainId, range.tx, filters);
    };
  }
}

async function storeRange(chainId: number, tx: Transaction, filters: RangeFilter[]): Promise<Log[]> {
  const firstLogs = new Map<string, Log>();
  const store = async (logs: Log[]): Promise<void> => {
    await query(tx, INSERT_LOGS, [chainId, ...COLUMNS.map(([, , read]) => logs.map(read))]);
    for (const log of logs) {
      const key = log.blockHash + log.transactionHash;
      if (!firstLogs.has(key)) firstLogs.set(key, log);
    }
  };
  const storeMatching = ({ fromBlock, toBlock, ...criteria }: RangeFilter): Promise<void> =>
    nodeOf(chainOf(chainId)).readLogs(criteria, Number(fromBlock), Number(toBlock), store);
  // None may go on writing once a failure has ended the transaction.
  const outcomes = await Promise.allSettled(merge(filters).map(storeMatching));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return [...firstLogs.values()];
}

/** One filter for each set of addresses. Ponder has one for each event that any contract may emit. */
function merge(filters: RangeFilter[]): RangeFilter[] {
  const merged = new Map<string, RangeFilter>();
  for (const filter of filters) {
    const other = merged.get(String(filter.address)) ?? filter;
    merged.set(String(filter.address), {
      address: filter.address,
      topics: [[...new Set([other.topics[0], filter.topics[0]].flat() as string[])]],
      fromBlock: Number(other.fromBlock) < Number(filter.fromBlock) ? other.fromBlock : filter.fromBlock,
      toBlock: Number(other.toBlock) > Number(filter.toBlock) ? other.toBlock : filter.toBlock,
    });
  }
  return [...merged.values()];
}

const COLUMNS: Array<[name: string, type: string, read: (log: Log) => unknown]> = [
  ["block_number", "int8", (log) => Number(log.blockNumber)],
  ["log_index", "int4", (log) => Number(log.logIndex)],
  ["transaction_index", "int4", (log) => Number(log.transactionIndex ?? 0)],
  ["block_hash", "text", (log) => log.blockHash],
  ["transaction_hash", "text", (log) => log.transactionHash ?? zeroHash],
  ["address", "text", (log) => log.address.toLowerCase()],
  ["topic0", "text", (log) => log.topics[0] ?? null],
  ["topic1", "text", (log) => log.topics[1] ?? null],
  ["topic2", "text", (log) => log.topics[2] ?? null],
  ["topic3", "text", (log) => log.topics[3] ?? null],
  ["data", "text", (log) => log.data],
];

/** Another indexer of the same database may have stored some of them. */
const INSERT_LOGS = `
  insert into ponder_sync.logs (chain_id, ${COLUMNS.map(([name]) => name)})
  select $1::int8, * from unnest(${COLUMNS.map(([, type], index) => `$${index + 2}::${type}[]`)})
  on conflict do nothing`;
