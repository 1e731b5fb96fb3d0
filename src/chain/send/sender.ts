import { type Signer, toQuantity } from "ethers";
import { NamesteadError } from "../../errors";
import { max, min } from "../bigints";
import { explainRevert, RevertError } from "../reverts";
import { nodeMessageOf, type Rpc, readBlock, readNonce, readQuantity, rpcOf } from "../rpc";
import { type Account, Bidder, TipMemory } from "./bidder";
import type { Call, SizedCall } from "./call";
import { assertAffordable, ceilingIn, chooseFees, priceOf, readMarket } from "./fees";
import { Flight } from "./flight";
import type { SendOptions } from "./options";
import type { Receipt } from "./receipts";
import { RefusalError } from "./refusals";
import { outlastingOutages, Wait } from "./waiting";

/** The most gas that one transaction may use since the Osaka fork (EIP-7825). */
const TRANSACTION_GAS_CAP = 2n ** 24n;
/** How many nonces in a row may turn out to be taken by something else that sends from the account. */
const MAX_NONCE_CLASHES = 3;

/** The most gas that one transaction can have on this chain now. */
export async function readGasCap(rpc: Rpc): Promise<bigint> {
  const { gasLimit } = await readBlock(rpc, "latest");
  return min(gasLimit, TRANSACTION_GAS_CAP);
}

/** Sends one account's transactions. Every transaction of Namestead goes through `launch`. */
export class Sender implements Account {
  readonly tips = new TipMemory();
  /** Oldest first. */
  #flights: Flight[] = [];
  /** How many transactions the node's pool has been seen to take from this account at once. */
  #poolSize = Number.POSITIVE_INFINITY;
  #turn: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly rpc: Rpc,
    readonly address: string,
    readonly signer: Signer,
    readonly chainId: bigint,
  ) {}

  static async for(signer: Signer): Promise<Sender> {
    const rpc = rpcOf(signer);
    return new Sender(rpc, await signer.getAddress(), signer, await readQuantity(rpc, "eth_chainId"));
  }

  /** Sends one call and waits for it. Calls made at the same time get nonces in turn. */
  async send(call: Call, options: SendOptions = {}): Promise<Receipt> {
    const flight = await this.#inTurn(async () => this.#launch(await this.#size(call), options));
    return (await flight.mined()).receipt;
  }

  /** Sends calls that do not depend on each other together. Throws, with nothing sent, when one would fail. */
  async sendAll(calls: readonly Call[], options: SendOptions = {}): Promise<Receipt[]> {
    const sized = await Promise.all(calls.map((call) => this.#size(call)));
    const gas = sized.reduce((sum, call) => sum + call.gasLimit, 0n);
    await assertAffordable(this.rpc, this.address, gas, options.maxFeePerGas);

    const flights: Flight[] = [];
    try {
      for (const call of sized) flights.push(await this.launch(call, options));
      return await Promise.all(flights.map(async (flight) => (await flight.mined()).receipt));
    } finally {
      for (const flight of flights) flight.abandon();
    }
  }

  /** Hands a call to the node as soon as its pool has room. Throws a `RefusalError` when the node will not have it. */
  launch(call: SizedCall, options: SendOptions): Promise<Flight> {
    return this.#inTurn(() => this.#launch(call, options));
  }

  gasCap(): Promise<bigint> {
    return readGasCap(this.rpc);
  }

  /** The gas that `call` needs now. Throws a `RevertError` when a contract would refuse it. */
  async estimate(call: Call): Promise<bigint> {
    try {
      return await readQuantity(this.rpc, "eth_estimateGas", this.#request({ ...call, gasLimit: undefined }));
    } catch (error) {
      if (error instanceof NamesteadError) throw error;
      throw (
        explainRevert(error, call.names) ??
        new RevertError(`The node says that the transaction would fail: ${nodeMessageOf(error)}`)
      );
    }
  }

  /** Why `call` would fail now, or undefined when it would not. It takes one run, where an estimate takes many. */
  async rehearse(call: Call, rpc = this.rpc): Promise<string | undefined> {
    try {
      await rpc.send("eth_call", [this.#request(call), "latest"]);
      return undefined;
    } catch (error) {
      if (error instanceof NamesteadError) throw error;
      return nodeMessageOf(error);
    }
  }

  #request({ to, data, value, gasLimit }: Call): object {
    return {
      from: this.address,
      to,
      data,
      ...(value && { value: toQuantity(value) }),
      ...(gasLimit && { gas: toQuantity(gasLimit) }),
    };
  }

  /** State can change between the estimate and the block, so a fifth is added where the chain allows that. */
  async #size(call: Call): Promise<SizedCall> {
    if (call.gasLimit !== undefined) return { ...call, gasLimit: call.gasLimit };
    const [estimate, cap] = await Promise.all([this.estimate(call), this.gasCap()]);
    return { ...call, gasLimit: max(estimate, min(estimate + estimate / 5n, cap)) };
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  #inAir(): Flight[] {
    this.#flights = this.#flights.filter(({ isOver }) => !isOver);
    return this.#flights;
  }

  async #launch(call: SizedCall, options: SendOptions): Promise<Flight> {
    const rpc = outlastingOutages(this.rpc, options);
    const wait = new Wait("room in the node's pool", options);
    const taken: number[] = [];
    // The pool may have been full of other accounts' transactions.
    if (this.#inAir().length === 0) this.#poolSize = Number.POSITIVE_INFINITY;
    for (;;) {
      // Whoever launched a flight hears of its failure.
      while (this.#inAir().length >= this.#poolSize) await this.#flights[0]?.mined().catch(() => undefined);
      options.signal?.throwIfAborted();

      const [market, pending] = await Promise.all([
        readMarket(rpc, this.address),
        readNonce(rpc, this.address, "pending"),
      ]);
      const ahead = this.#inAir().at(-1);
      // A node's pending count can lag.
      const nonce = Math.max(pending, 1 + Math.max(ahead?.nonce ?? -1, ...taken));
      const ceiling = ceilingIn(market, options.maxFeePerGas);
      const fees = chooseFees(market, call.gasLimit, ceiling, this.tips.least);
      const bidder = new Bidder(rpc, this, nonce, { market, ceiling }, options);
      try {
        await call.beforeSending?.(nonce);
        await bidder.open(call, fees);
        const flight = new Flight(rpc, bidder, options, ahead);
        this.#flights.push(flight);
        return flight;
      } catch (error) {
        if (!(error instanceof RefusalError)) throw error;
        if (error.kind === "nonceTaken" && taken.push(nonce) <= MAX_NONCE_CLASHES) continue;
        if (error.kind !== "noRoom" && error.kind !== "notReady")
          throw this.#explain(error, call, priceOf(fees));
        if (ahead) this.#limitPool(options);
        else await wait.pause(`it says "${error.said}"`, "Check its pool's limits, and that it is in sync.");
      }
    }
  }

  #limitPool({ onProgress }: SendOptions): void {
    this.#poolSize = this.#flights.length;
    onProgress?.(`The node's pool is full, so at most ${this.#poolSize} will be in it at a time`);
  }

  #explain(refusal: RefusalError, { names }: Call, price: bigint): NamesteadError {
    if (refusal.kind === "feeCap") return refusal.advising("Raise the node's cap on one transaction's fee.");
    if (refusal.kind === "nonceTaken")
      return refusal.advising(`Something else is sending from ${this.address}.`);
    if (refusal.kind === "other" && price === 0n && /fund|balance|fee|price/i.test(refusal.said))
      return refusal.advising(`If gas is not free here, the balance of ${this.address} is too low.`);
    return explainRevert(refusal.cause, names) ?? refusal;
  }
}
