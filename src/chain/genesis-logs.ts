import { GENESIS_TRANSACTION, readGenesisRecord } from "./genesis-record";
import { type RawBlock, type Requester, readKnownBlock } from "./lag";
import { type LogCriteria, matches, type RawLog } from "./receipt-logs";

/** The logs of the genesis record that match, as a node would give them if block 0 had logs. */
export async function readGenesisLogs(rpc: Requester, criteria: LogCriteria): Promise<RawLog[]> {
  const record = await readGenesisRecord(rpc);
  if (!record) return [];

  const { hash: blockHash } = await readKnownBlock(rpc, 0);
  const origin = {
    blockNumber: "0x0",
    blockHash,
    transactionHash: GENESIS_TRANSACTION,
    transactionIndex: "0x0",
  };
  return record.logs
    .map((log, index) => ({ ...log, ...origin, logIndex: `0x${index.toString(16)}`, removed: false }))
    .filter((log) => matches(log, criteria));
}

/** A block with its transactions, to which block 0 adds one that stands behind the record's logs. */
export async function withGenesisTransaction<Transaction>(
  rpc: Requester,
  block: RawBlock<Transaction>,
): Promise<RawBlock<Transaction | { hash: string; from: string }>> {
  const record = Number(block.number) === 0 && (await readGenesisRecord(rpc));
  if (!record) return block;
  const transaction = {
    hash: GENESIS_TRANSACTION,
    from: record.deployer.toLowerCase(),
    transactionIndex: "0x0",
    blockNumber: block.number,
    blockHash: block.hash,
  };
  return { ...block, transactions: [transaction] };
}
