import { type Signer, toQuantity } from "ethers";
import { NamesteadError } from "../../errors";
import { isOutage } from "../node";
import { nodeMessageOf, type Rpc } from "../rpc";
import { isKnown } from "./receipts";
import { RefusalError } from "./refusals";
import { sign, type UnsignedTransaction } from "./signing";

export interface Handed {
  /** Undefined when the node signed it and the reply was lost. */
  hash?: string;
  /** A browser's wallet picks its own. */
  nonce: number;
}

/**
 * Gets a transaction signed and gives it to the node, or throws a `RefusalError`. A lost reply is no
 * refusal: the transaction may be on its way, so it counts as handed over.
 *
 * @param isRepeat Whether this nonce has been offered before, and so must be kept at all costs.
 */
export async function handOver(
  rpc: Rpc,
  signer: Signer,
  transaction: UnsignedTransaction,
  isRepeat: boolean,
): Promise<Handed> {
  const { nonce } = transaction;
  let hash: string | undefined;
  try {
    if (isHeldByNode(signer)) {
      const request = toRequest(await signer.getAddress(), transaction);
      return { nonce, hash: (await rpc.send("eth_sendTransaction", [request])) as string };
    }
    // A wallet or a NonceManager must do the sending itself, and may pick another nonce each time that it does.
    if (!isRepeat && !("signingKey" in signer)) return await signer.sendTransaction(transaction);

    const signed = await sign(signer, transaction);
    hash = signed.hash;
    await rpc.send("eth_sendRawTransaction", [signed.bytes]);
    return { nonce, hash };
  } catch (cause) {
    if (isOutage(cause)) return { nonce, hash };
    if (cause instanceof NamesteadError) throw cause;

    const refusal = new RefusalError(nodeMessageOf(cause), "", { cause });
    if (refusal.kind === "known" || (hash && (await isKnown(rpc, hash)))) return { nonce, hash };
    throw refusal;
  }
}

/** By shape, since the caller's copy of ethers may not be ours. Only a browser's provider has `providerInfo`. */
function isHeldByNode(signer: Signer): boolean {
  const isJsonRpcSigner = "sendUncheckedTransaction" in signer || "_sendUncheckedTransaction" in signer;
  return isJsonRpcSigner && !!signer.provider && !("providerInfo" in signer.provider);
}

function toRequest(from: string, { to, data, gasLimit, type, ...numbers }: UnsignedTransaction): object {
  const quantities = Object.entries({ ...numbers, gas: gasLimit }).flatMap(([field, value]) =>
    value === undefined ? [] : [[field, toQuantity(value)]],
  );
  return { from, to, data, ...Object.fromEntries(quantities) };
}
