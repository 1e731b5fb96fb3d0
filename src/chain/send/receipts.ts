import { getAddress, toQuantity } from "ethers";
import { RevertError } from "../reverts";
import { nodeMessageOf, type Rpc, readNonce } from "../rpc";
import { Wait } from "./waiting";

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
  type FullBlock = { transactions: Array<MinedTransaction & { from: string; nonce: string }> };
  for (let blockNumber = afterBlock + 1; ; blockNumber++) {
    const block = (await rpc.send("eth_getBlockByNumber", [
      toQuantity(blockNumber),
      true,
    ])) as FullBlock | null;
    if (!block) return undefined;
    const found = block.transactions.find(
      (candidate) => candidate.from.toLowerCase() === from.toLowerCase() && Number(candidate.nonce) === nonce,
    );
    if (found) return { ...found, blockNumber };
  }
}

/** Waits until `account` has no transaction in the node's pool, so that reads show all that it has sent. */
export async function waitUntilIdle(
  rpc: Rpc,
  account: string,
  onWait: (count: number) => void,
): Promise<void> {
  let waiting = 0;
  const wait = new Wait(`earlier transactions of ${account}`, { onProgress: () => onWait(waiting) });
  for (waiting = await countWaiting(rpc, account); waiting > 0; waiting = await countWaiting(rpc, account)) {
    await wait.pause(
      `${waiting} not mined yet`,
      "Check that the chain makes blocks. If their fee is too low, enable the node's txpool API, so that they can be replaced.",
    );
  }
}

export const countWaiting = async (rpc: Rpc, account: string): Promise<number> =>
  (await readNonce(rpc, account, "pending")) - (await readNonce(rpc, account, "latest"));
