import { Transaction } from "ethers";
import { count } from "../../plural";
import { type Rpc, readNonce } from "../rpc";
import { type Bid, Bidder } from "./bidder";
import { ceilingIn, readMarket } from "./fees";
import { Flight } from "./flight";
import type { SendOptions } from "./options";
import type { Sender } from "./sender";
import { outlastingOutages, Wait } from "./waiting";

type Pooled = Record<"hash" | "nonce" | "gas" | "input" | "value" | "r" | "s" | "v", string> &
  Partial<
    Record<"type" | "chainId" | "gasPrice" | "maxFeePerGas" | "maxPriorityFeePerGas", string | null>
  > & {
    to: string | null;
  };

/**
 * An interrupted run may have left transactions in the pool, whose work must not be planned again. Those
 * that the node shows are seen through as our own would be, so that a fee that was too low holds nothing up.
 */
export async function awaitEarlierRun(sender: Sender, options: SendOptions): Promise<void> {
  const { address } = sender;
  const rpc = outlastingOutages(sender.rpc, options);
  const waiting = await countWaiting(rpc, address);
  if (waiting <= 0) return;

  options.onProgress?.(`Waiting for ${count(waiting, "earlier transaction")} of ${address} to be mined`);
  const market = await readMarket(rpc, address);
  const terms = { market, ceiling: ceilingIn(market, options.maxFeePerGas) };
  for (const { nonce, ...bid } of await readPool(sender)) {
    const bidder = new Bidder(rpc, sender, nonce, terms, options);
    bidder.bids.push(bid);
    await new Flight(rpc, bidder, options).mined().catch(async (error: unknown) => {
      // What became of it does not matter, so long as it is out of the way.
      if ((await readNonce(rpc, address, "latest")) <= nonce) throw error;
    });
  }
  await waitUntilIdle(rpc, address, options);
}

/** Waits until `account` has no transaction in the node's pool, so that reads show all that it has sent. */
export async function waitUntilIdle(rpc: Rpc, account: string, options: SendOptions): Promise<void> {
  const wait = new Wait(`earlier transactions of ${account}`, options);
  for (let left = await countWaiting(rpc, account); left > 0; left = await countWaiting(rpc, account)) {
    await wait.pause(
      `${left} not mined yet`,
      "Check that the chain makes blocks. If their fee is too low, enable the node's txpool API, so that they can be replaced.",
    );
  }
}

const countWaiting = async (rpc: Rpc, account: string): Promise<number> =>
  (await readNonce(rpc, account, "pending")) - (await readNonce(rpc, account, "latest"));

/** The account's waiting transactions, in order, if the node offers a way to list them. */
async function readPool({ rpc, address, chainId }: Sender): Promise<Array<Bid & { nonce: number }>> {
  type Content = { pending: Record<string, Record<string, Pooled>> };
  const listed = await rpc.send("txpool_content", []).then(
    (content) =>
      Object.entries((content as Content).pending).flatMap(([from, byNonce]) =>
        from.toLowerCase() === address.toLowerCase() ? Object.values(byNonce) : [],
      ),
    () => rpc.send("txpool_besuPendingTransactions", [1000, { from: { eq: address } }]).catch(() => []),
  );
  return (listed as Pooled[])
    .flatMap((pooled) => asOwnBid(pooled, address, chainId) ?? [])
    .sort((a, b) => a.nonce - b.nonce);
}

/** It may get signed again, so the node's word is not enough: the signature must be the account's. */
function asOwnBid(pooled: Pooled, account: string, chainId: bigint): (Bid & { nonce: number }) | undefined {
  try {
    const { to, input: data, value, gas, r, s, v } = pooled;
    const nonce = Number(pooled.nonce);
    const call = { to: to ?? undefined, data, value: BigInt(value), gasLimit: BigInt(gas) };
    const fees: Bid["fees"] =
      Number(pooled.type) === 2
        ? {
            type: 2,
            maxFeePerGas: BigInt(pooled.maxFeePerGas ?? 0),
            maxPriorityFeePerGas: BigInt(pooled.maxPriorityFeePerGas ?? 0),
          }
        : { type: 0, gasPrice: BigInt(pooled.gasPrice ?? 0) };
    const word = (digits: string): string => `0x${digits.slice(2).padStart(64, "0")}`;
    const signature = { r: word(r), s: word(s), v: BigInt(v) };
    const { from, hash } = Transaction.from({ ...call, ...fees, nonce, chainId, signature });
    return from === account && hash ? { call, fees, hash, nonce } : undefined;
  } catch {
    return undefined;
  }
}
