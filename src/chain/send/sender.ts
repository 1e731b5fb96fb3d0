import { keccak256, type Signer, toQuantity } from "ethers";
import { NamesteadError } from "../../errors";
import { explainRevert, RevertError } from "../reverts";
import { nodeMessageOf, type Rpc, readBlock, readNonce, readQuantity, rpcOf } from "../rpc";
import { chooseFees, type Fees } from "./fees";
import { type Receipt, waitForReceipt } from "./receipts";

/** The most gas that one transaction may use since the Osaka fork (EIP-7825). */
const TRANSACTION_GAS_CAP = 2n ** 24n;

export interface Call {
  /** Undefined to create a contract. */
  to?: string;
  data: string;
  value?: bigint;
  /** Undefined to have the node estimate it. */
  gasLimit?: bigint;
  /** The names that the call is about, so that a revert can speak of them. */
  names?: readonly string[];
}

export interface ReadyCall extends Call {
  gasLimit: bigint;
  fees: Fees;
  nonce: number;
}

/** What a signer is asked to sign. */
export type UnsignedTransaction = Omit<ReadyCall, "fees" | "names"> & Fees & { chainId: bigint };

/** Sends one account's transactions: estimates, fees, nonces and receipts. */
export class Sender {
  /** The nonce after the last broadcast, while any is unconfirmed. A node's pending count can lag. */
  #nextNonce = 0;
  #unconfirmed = 0;
  #turn: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly rpc: Rpc,
    readonly address: string,
    private readonly signer: Signer,
    readonly chainId: bigint,
  ) {}

  static async for(signer: Signer): Promise<Sender> {
    const rpc = rpcOf(signer);
    return new Sender(rpc, await signer.getAddress(), signer, await readQuantity(rpc, "eth_chainId"));
  }

  /** Sends one call and waits for it. Calls made at the same time get nonces in turn. */
  async send(call: Call): Promise<Receipt> {
    const sent = this.#turn.then(async () => {
      const [ready] = await this.prepare([call]);
      return this.broadcast(ready as ReadyCall);
    });
    this.#turn = sent.catch(() => undefined);
    return this.confirm(await sent);
  }

  /** The most gas that one transaction can have on this chain now. */
  async gasCap(): Promise<bigint> {
    const { gasLimit } = await readBlock(this.rpc, "latest");
    return gasLimit < TRANSACTION_GAS_CAP ? gasLimit : TRANSACTION_GAS_CAP;
  }

  /** The gas that `call` needs now. Throws a `RevertError` when a contract would refuse it. */
  async estimate({ to, data, value, names }: Call): Promise<bigint> {
    const request = { from: this.address, to, data, ...(value && { value: toQuantity(value) }) };
    try {
      return await readQuantity(this.rpc, "eth_estimateGas", request);
    } catch (error) {
      if (error instanceof NamesteadError) throw error;
      throw (
        explainRevert(error, names) ??
        new RevertError(`The node says that the transaction would fail: ${nodeMessageOf(error)}`)
      );
    }
  }

  /** Why `call` would fail now, or undefined when it would not. It takes one run, where an estimate takes many. */
  async rehearse({ to, data, value, gasLimit }: Call): Promise<string | undefined> {
    const request = {
      from: this.address,
      to,
      data,
      ...(value && { value: toQuantity(value) }),
      ...(gasLimit && { gas: toQuantity(gasLimit) }),
    };
    try {
      await this.rpc.send("eth_call", [request, "latest"]);
      return undefined;
    } catch (error) {
      return nodeMessageOf(error);
    }
  }

  /**
   * Gives gas, fees and consecutive nonces to calls that do not depend on each other.
   * Throws, with nothing sent, when one would fail.
   */
  async prepare<C extends Call>(calls: readonly C[]): Promise<Array<C & ReadyCall>> {
    const cap = await this.gasCap();
    const sized = await Promise.all(
      calls.map(async (call) => ({
        ...call,
        gasLimit: call.gasLimit ?? withMargin(await this.estimate(call), cap),
      })),
    );
    const gas = sized.reduce((sum, call) => sum + call.gasLimit, 0n);
    const [fees, pending] = await Promise.all([
      chooseFees(this.rpc, this.address, gas),
      readNonce(this.rpc, this.address, "pending"),
    ]);
    const first = Math.max(pending, this.#unconfirmed > 0 ? this.#nextNonce : 0);
    return sized.map((call, index) => ({ ...call, fees, nonce: first + index }));
  }

  /** Hands a prepared call to the node, and returns the hash to `confirm`. */
  async broadcast(call: ReadyCall): Promise<string> {
    try {
      const hash = await this.#handOver(call);
      this.#nextNonce = call.nonce + 1;
      this.#unconfirmed++;
      return hash;
    } catch (cause) {
      if (cause instanceof NamesteadError) throw cause;
      const free = call.fees.type === 0 && call.fees.gasPrice === 0n;
      const hint = free
        ? ` It offered no fee; if gas is not free here, the balance of ${this.address} is too low.`
        : "";
      throw (
        explainRevert(cause, call.names) ??
        new NamesteadError(`The transaction was not accepted: ${nodeMessageOf(cause)}.${hint}`, { cause })
      );
    }
  }

  async confirm(hash: string): Promise<Receipt> {
    try {
      return await waitForReceipt(this.rpc, hash);
    } finally {
      this.#unconfirmed--;
    }
  }

  async #handOver({ to, data, value, gasLimit, nonce, fees }: ReadyCall): Promise<string> {
    const request: UnsignedTransaction = { to, data, value, gasLimit, nonce, chainId: this.chainId, ...fees };
    if (!("signingKey" in this.signer)) return (await this.signer.sendTransaction(request)).hash;

    // With the key at hand the hash is known beforehand, so a lost reply loses nothing.
    const signed = await this.signer.signTransaction(request);
    const hash = keccak256(signed);
    try {
      await this.rpc.send("eth_sendRawTransaction", [signed]);
    } catch (error) {
      if (!(await this.rpc.send("eth_getTransactionByHash", [hash]))) throw error;
    }
    return hash;
  }
}

/** State can change between the estimate and the block. */
function withMargin(estimate: bigint, cap: bigint): bigint {
  const padded = estimate + estimate / 5n;
  if (padded <= cap) return padded;
  return estimate > cap ? estimate : cap;
}
