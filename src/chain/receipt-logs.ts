import { outwaitLag, type Requester, readKnownBlock, toBlockTag } from "./lag";

export interface RawLog {
  address: string;
  topics: string[];
  data: string;
  blockNumber: string;
  blockHash: string;
  transactionHash: string;
  logIndex: string;
}

/** Which logs are wanted, as `eth_getLogs` takes it. */
export interface LogCriteria {
  address?: string | string[] | null;
  topics?: Array<string | string[] | null>;
}

interface Receipt {
  logs: RawLog[];
}

/** The logs of one block that match, from its receipts, to which no cap on logs applies. */
export async function readReceiptLogs(
  rpc: Requester,
  block: number,
  criteria: LogCriteria,
): Promise<RawLog[]> {
  return (await readReceipts(rpc, block)).flatMap(({ logs }) => logs).filter((log) => matches(log, criteria));
}

export const matches = (log: RawLog, { address, topics = [] }: LogCriteria): boolean =>
  isAmong(log.address, address) && topics.every((wanted, index) => isAmong(log.topics[index], wanted));

async function readReceipts(rpc: Requester, block: number): Promise<Receipt[]> {
  const { transactions } = await readKnownBlock(rpc, block);
  // GoQuorum and older nodes lack this method.
  const all = await rpc.send("eth_getBlockReceipts", [toBlockTag(block)]).catch(() => null);
  if (Array.isArray(all) && all.length >= transactions.length) return all;

  const receipts: Receipt[] = [];
  for (const hash of transactions) {
    const ask = (): Promise<Receipt | null> =>
      rpc.send("eth_getTransactionReceipt", [hash]) as Promise<Receipt | null>;
    receipts.push(await outwaitLag(ask, `it does not give the receipts of block ${block}`));
  }
  return receipts;
}

function isAmong(value: string | undefined, wanted: string | string[] | null | undefined): boolean {
  const choices = [wanted ?? []].flat();
  return choices.length === 0 || choices.some((choice) => choice.toLowerCase() === value?.toLowerCase());
}
