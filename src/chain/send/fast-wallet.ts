import { type TransactionRequest, Wallet } from "ethers";
import { type Hex, keccak256, serializeTransaction } from "viem";
import type { UnsignedTransaction } from "./sender";

/** Signs what a `Sender` gives it, with viem's coders. Those of ethers take so long over a batch that blocks go part empty. */
export class BulkWallet extends Wallet {
  override async signTransaction(request: TransactionRequest): Promise<string> {
    const { type, chainId, gasLimit, to, data, ...rest } = request as UnsignedTransaction;
    // viem tells the type from the fees.
    const transaction = {
      ...rest,
      chainId: Number(chainId),
      gas: gasLimit,
      to: to as Hex,
      data: data as Hex,
    };
    const { r, s, v } = this.signingKey.sign(keccak256(serializeTransaction(transaction)));
    return serializeTransaction(transaction, { r: r as Hex, s: s as Hex, v: BigInt(v) });
  }
}
