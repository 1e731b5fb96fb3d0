import { getAddress } from "ethers";
import { NamesteadError } from "../../errors";
import { RevertError } from "../reverts";
import { type Rpc, readNonce } from "../rpc";
import { poll } from "../wait";

const MINING_TIMEOUT_MS = 300_000;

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

/** Waits until the transaction `hash` is mined. Throws when it reverted. */
export async function waitForReceipt(rpc: Rpc, hash: string): Promise<Receipt> {
  const raw = await poll(async () => {
    const receipt = (await rpc.send("eth_getTransactionReceipt", [hash])) as RawReceipt | null;
    return receipt?.blockNumber ? receipt : undefined;
  }, MINING_TIMEOUT_MS);

  if (!raw) throw notMined(`The transaction ${hash} was`);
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

/** Waits until `account` has no transaction in the node's pool, so that reads show all that it has sent. */
export async function waitUntilIdle(
  rpc: Rpc,
  account: string,
  onWait?: (count: number) => void,
): Promise<void> {
  const countWaiting = async (): Promise<number> =>
    (await readNonce(rpc, account, "pending")) - (await readNonce(rpc, account, "latest"));

  const waiting = await countWaiting();
  if (waiting <= 0) return;

  onWait?.(waiting);
  const idle = await poll(async () => ((await countWaiting()) <= 0 ? true : undefined), MINING_TIMEOUT_MS);
  if (!idle) throw notMined(`Earlier transactions of ${account} were`);
}

function notMined(subject: string): NamesteadError {
  const minutes = MINING_TIMEOUT_MS / 60_000;
  return new NamesteadError(
    `${subject} not mined within ${minutes} minutes. Check that the chain makes blocks, then try again.`,
  );
}
