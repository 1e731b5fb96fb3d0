import type { Signer } from "ethers";
import { min } from "../bigints";
import type { Rpc } from "../rpc";
import type { SizedCall } from "./call";
import { type Fees, inGwei, type Market, priceOf, raiseFees, readMarket, tipOf } from "./fees";
import { handOver } from "./hand-over";
import type { SendOptions } from "./options";
import { RefusalError } from "./refusals";
import { aloud } from "./waiting";

const DOUBLE = 200n;
/** Enough for a pool to take a replacement whose price is not the trouble. */
const A_LITTLE_MORE = 115n;
const LESSON_MS = 300_000;

/** One version of a transaction that the node was given. */
export interface Bid {
  call: SizedCall;
  fees: Fees;
  hash?: string;
}

export interface Account {
  address: string;
  chainId: bigint;
  signer: Signer;
  /** The node without retries, for requests that must not be repeated blindly. */
  rpc: Rpc;
  tips: TipMemory;
}

/** The tip that it lately took to get mined, where that was more than the node suggested. */
export class TipMemory {
  #tip = 0n;
  #until = 0;

  get least(): bigint {
    return Date.now() < this.#until ? this.#tip : 0n;
  }

  learn(tip: bigint): void {
    this.#tip = tip;
    this.#until = Date.now() + LESSON_MS;
  }
}

/** Makes the offers for one nonce, never above the ceiling or beyond the balance. */
export class Bidder {
  /** Oldest first. */
  readonly bids: Bid[] = [];
  /** Why the last bid could not be improved, and what to do about that. */
  obstacle = "";
  /** No block up to this one can hold a bid. */
  readonly firstBlock: number;

  constructor(
    private readonly rpc: Rpc,
    private readonly payer: Account,
    public nonce: number,
    private readonly terms: { market: Market; ceiling: bigint },
    private readonly options: SendOptions,
  ) {
    this.firstBlock = terms.market.blockNumber;
  }

  get account(): string {
    return this.payer.address;
  }

  get latest(): Bid {
    return this.bids.at(-1) as Bid;
  }

  /** Makes the first bid, at more than `fees` if the node finds those too low. Throws a `RefusalError`. */
  async open(call: SizedCall, fees: Fees): Promise<void> {
    try {
      await this.#bid(call, fees);
    } catch (error) {
      if (!(error instanceof RefusalError) || error.kind !== "underpriced") throw error;
      const raised = this.#raise(call, fees, DOUBLE, this.terms.market);
      if (!raised) throw error.advising(this.obstacle);

      this.options.onProgress?.(`The node finds the fee too low. Offering ${inGwei(priceOf(raised))} a gas`);
      await this.open(call, raised);
      this.payer.tips.learn(tipOf(this.latest.fees));
    }
  }

  /** Sends the last bid once more. */
  async repeat(): Promise<void> {
    await this.#rebid(this.latest.call, this.latest.fees);
  }

  /** Bids with a smaller batch if that is due, or else with twice the fee. False when neither can be done. */
  async improve(isDropped: boolean): Promise<boolean> {
    const smaller = await this.latest.call.batch?.refit();
    return smaller ? this.#shrinkTo(smaller) : this.#outbid(DOUBLE, isDropped);
  }

  /** Applies what earlier nonces have learned since this one was sent. False when there is nothing to apply. */
  async catchUp(): Promise<boolean> {
    if (this.obstacle) return false;
    const { call, fees } = this.latest;
    const smaller = await call.batch?.refit();
    if (smaller) return this.#shrinkTo(smaller);
    return (
      this.bids.length === 1 && tipOf(fees) < this.payer.tips.least && this.#outbid(A_LITTLE_MORE, false)
    );
  }

  /** Later nonces start at a raised tip, if the tip is what made the difference. */
  won({ call, fees }: Bid): void {
    const [first] = this.bids;
    if (call === first?.call && tipOf(fees) > tipOf(first.fees) && tipOf(fees) > this.payer.tips.least)
      this.payer.tips.learn(tipOf(fees));
  }

  /** Where gas is free, Besu takes a replacement at the same price. */
  async #shrinkTo(call: SizedCall): Promise<boolean> {
    const { fees } = this.latest;
    const market = await readMarket(this.rpc, this.account);
    return this.#rebid(call, this.#raise(call, fees, A_LITTLE_MORE, market) ?? fees);
  }

  async #outbid(percent: bigint, isDropped: boolean): Promise<boolean> {
    const { call, fees } = this.latest;
    // A chain that charges nothing does not drop a transaction for its price.
    const market = await readMarket(this.rpc, this.account);
    if (isDropped && priceOf(market.going) === 0n) {
      this.obstacle = "The node's log may say why.";
      return false;
    }
    let raised = this.#raise(call, fees, percent, market);
    while (raised && tipOf(raised) < this.payer.tips.least) {
      const further = this.#raise(call, raised, A_LITTLE_MORE, market);
      if (!further) break;
      raised = further;
    }
    return raised !== undefined && this.#rebid(call, raised);
  }

  #raise({ gasLimit, value = 0n }: SizedCall, fees: Fees, percent: bigint, market: Market): Fees | undefined {
    const { ceiling } = this.terms;
    const affordable = (market.balance - value) / gasLimit;
    const raised = raiseFees(fees, percent, market, min(affordable, ceiling));
    if (raised) return raised;
    this.obstacle =
      affordable < ceiling
        ? `The balance of ${this.account} is too low to offer more: fund it, unless gas is free here.`
        : `The ceiling is ${inGwei(ceiling)}: raise it with --max-fee.`;
    return undefined;
  }

  /** A refusal changes nothing: the earlier bids stand, and one of them may just have been mined. */
  async #rebid(call: SizedCall, fees: Fees): Promise<boolean> {
    try {
      await this.#bid(call, fees);
      return true;
    } catch (error) {
      if (!(error instanceof RefusalError)) throw error;
      this.obstacle = `Another offer was refused: ${error.said}.`;
      return false;
    }
  }

  async #bid(call: SizedCall, fees: Fees): Promise<void> {
    const { rpc, signer, chainId } = this.payer;
    const { to, data, value, gasLimit } = call;
    const transaction = { to, data, value, gasLimit, chainId, nonce: this.nonce, ...fees };
    const { hash, nonce } = await aloud(
      `the transaction of ${this.account} to be signed and taken`,
      this.options,
      handOver(rpc, signer, transaction, this.bids.length > 0),
    );
    this.nonce = nonce;
    if (!this.bids.some((bid) => bid.hash === hash && bid.fees === fees))
      this.bids.push({ call, fees, hash });
  }
}
