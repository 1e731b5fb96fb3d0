import { readHeadNumber } from "./lag";
import { LogReader } from "./log-reader";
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

/** Every log that matches, up to the head, in order. */
export async function readLogs(rpc: Rpc, { fromBlock, ...criteria }: LogFilter): Promise<Log[]> {
  // Either answer may come from a node that lags.
  const head = Math.max(...(await Promise.all([readHeadNumber(rpc), readHeadNumber(rpc)])));
  const logs = await new LogReader(rpc, head - fromBlock + 1).read(criteria, fromBlock, head);
  return logs.map(({ address, topics, data, blockNumber, transactionHash, logIndex }) => ({
    address,
    topics,
    data,
    blockNumber: Number(blockNumber),
    transactionHash,
    logIndex: Number(logIndex),
  }));
}
