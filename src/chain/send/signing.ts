import type { Signer, SigningKey } from "ethers";
import type { Hex } from "viem";
import { keccak256, serializeTransaction } from "viem/utils";
import type { Fees } from "./fees";

export type UnsignedTransaction = Fees & {
  chainId: bigint;
  nonce: number;
  gasLimit: bigint;
  to?: string;
  data: string;
  value?: bigint;
};

export interface SignedTransaction {
  bytes: string;
  hash: string;
}

export async function sign(signer: Signer, transaction: UnsignedTransaction): Promise<SignedTransaction> {
  const bytes =
    "signingKey" in signer
      ? signWithKey(signer.signingKey as SigningKey, transaction)
      : await signer.signTransaction(transaction);
  return { bytes, hash: keccak256(bytes as Hex) };
}

/** With viem's coders. Those of ethers take so long over a batch that blocks go part empty. */
function signWithKey(
  key: SigningKey,
  { type, chainId, gasLimit, to, data, ...rest }: UnsignedTransaction,
): string {
  // viem tells the type from the fees.
  const transaction = { ...rest, chainId: Number(chainId), gas: gasLimit, to: to as Hex, data: data as Hex };
  const { r, s, v } = key.sign(keccak256(serializeTransaction(transaction)));
  return serializeTransaction(transaction, { r: r as Hex, s: s as Hex, v: BigInt(v) });
}
