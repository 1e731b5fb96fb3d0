import { readHeadNumber } from "./lag";
import { LogReader } from "./log-reader";
import type { RawLog } from "./receipt-logs";
import type { Rpc } from "./rpc";

export interface Log {
  address: string;
  topics: string[];
  data: string;
  blockNumber: number;
  transactionHash: string;
  logIndex: number;
}

export interface LogFilter {
  address: string | string[];
  topics: Array<string | string[] | null>;
  fromBlock: number;
}

/** Where logs turn dense, a node must gather all of a window's before we can find that it is too wide. */
const WIDEST_WINDOW = 50_000;

/** Every log that matches, up to the head, in order. */
export async function readLogs(rpc: Rpc, { fromBlock, ...criteria }: LogFilter): Promise<Log[]> {
  const head = await readHead(rpc);
  return (await new LogReader(rpc, head - fromBlock + 1).read(criteria, fromBlock, head)).map(toLog);
}

/** As `readLogs`, where there may be too many to hold. It takes more requests. */
export async function* streamLogs(rpc: Rpc, { fromBlock, ...criteria }: LogFilter): AsyncGenerator<Log> {
  for await (const logs of new LogReader(rpc, WIDEST_WINDOW).windows(
    criteria,
    fromBlock,
    await readHead(rpc),
  ))
    for (const log of logs.splice(0)) yield toLog(log);
}

/** Either answer may come from a node that lags. */
const readHead = async (rpc: Rpc): Promise<number> =>
  Math.max(...(await Promise.all([readHeadNumber(rpc), readHeadNumber(rpc)])));

const toLog = ({ address, topics, data, blockNumber, transactionHash, logIndex }: RawLog): Log => ({
  address,
  topics,
  data,
  blockNumber: Number(blockNumber),
  transactionHash,
  logIndex: Number(logIndex),
});
