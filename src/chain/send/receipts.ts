import { getAddress } from "ethers";
import { readHeadNumber, readKnownBlock } from "../lag";
import { RevertError } from "../reverts";
import { nodeMessageOf, type Rpc } from "../rpc";

/** A transaction that was mined and succeeded. */
export interface Receipt {
  hash: string;
  blockNumber: number;
  gasUsed: bigint;
  contractAddress?: string;
  logs: Array<{ address: string; topics: string[]; data: string }>;
}

interface RawReceipt extends Pick<Receipt, "logs"> {
  blockNumber: string | null;
  gasUsed: string;
  status?: string;
  contractAddress?: string | null;
}

export interface MinedTransaction {
  hash: string;
  to: string | null;
  input: string;
  blockNumber: number;
}

/** geth answers with an error, not null, for a hash that it lacks while it builds its index of transactions. */
async function askByHash(rpc: Rpc, method: string, hash: string): Promise<unknown> {
  return rpc.send(method, [hash]).catch((error: unknown) => {
    if (!/indexing is in progress/.test(nodeMessageOf(error))) throw error;
    return null;
  });
}

/** Whether the node has the transaction, in its pool or in a block. */
export const isKnown = async (rpc: Rpc, hash: string): Promise<boolean> =>
  Boolean(await askByHash(rpc, "eth_getTransactionByHash", hash));

/** Undefined until the transaction is mined. Throws when it reverted. */
export async function readReceipt(rpc: Rpc, hash: string): Promise<Receipt | undefined> {
  const raw = (await askByHash(rpc, "eth_getTransactionReceipt", hash)) as RawReceipt | null;
  if (!raw?.blockNumber) return undefined;
  if (raw.status !== undefined && Number(raw.status) === 0) {
    throw new RevertError(
      `The transaction ${hash} was mined but failed, so it changed nothing. Try again to see why.`,
    );
  }
  return {
    hash,
    blockNumber: Number(raw.blockNumber),
    gasUsed: BigInt(raw.gasUsed),
    ...(raw.contractAddress && { contractAddress: getAddress(raw.contractAddress) }),
    logs: raw.logs.map(({ address, topics, data }) => ({ address, topics, data })),
  };
}

/** The transaction on which `from` spent `nonce`, if a block after `afterBlock` has it. */
export async function findByNonce(
  rpc: Rpc,
  from: string,
  nonce: number,
  afterBlock: number,
): Promise<MinedTransaction | undefined> {
  type Sent = MinedTransaction & { from: string; nonce: string };
  const head = await readHeadNumber(rpc);
  for (let blockNumber = afterBlock + 1; blockNumber <= head; blockNumber++) {
    const found = (await readKnownBlock<Sent>(rpc, blockNumber, true)).transactions.find(
      (candidate) => candidate.from.toLowerCase() === from.toLowerCase() && Number(candidate.nonce) === nonce,
    );
    if (found) return { ...found, blockNumber };
  }
  return undefined;
}
