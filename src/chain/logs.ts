import { toQuantity } from "ethers";
import { NamesteadError } from "../errors";
import { NodeUnreachableError } from "./node";
import { nodeMessageOf, type Rpc, readQuantity } from "./rpc";

export interface Log {
  address: string;
  topics: string[];
  data: string;
  blockNumber: number;
}

export interface LogFilter {
  address: string | string[];
  topics: Array<string | string[] | null>;
  fromBlock: number;
}

/**
 * Every log that matches, up to the head, in order. Nodes cap the range or the number of results,
 * each in its own words, so any refusal halves the range.
 */
export async function readLogs(rpc: Rpc, { fromBlock, ...filter }: LogFilter): Promise<Log[]> {
  const head = Number(await readQuantity(rpc, "eth_blockNumber"));
  const pages: Log[][] = [];
  let span = head - fromBlock + 1;
  let successes = 0;

  for (let from = fromBlock; from <= head; ) {
    const to = Math.min(from + span - 1, head);
    try {
      const page = (await rpc.send("eth_getLogs", [
        { ...filter, fromBlock: toQuantity(from), toBlock: toQuantity(to) },
      ])) as Log[];
      pages.push(
        page.map(({ address, topics, data, blockNumber }) => ({
          address,
          topics,
          data,
          blockNumber: Number(blockNumber),
        })),
      );
      from = to + 1;
      // A cap on results binds only where logs are dense, so the range is allowed to grow again.
      if (++successes % 8 === 0) span *= 2;
    } catch (error) {
      if (from === to) {
        if (error instanceof NodeUnreachableError) throw error;
        throw new NamesteadError(`The node does not give the logs of block ${from}: ${nodeMessageOf(error)}`);
      }
      span = Math.ceil((to - from + 1) / 2);
    }
  }
  return pages.flat();
}
