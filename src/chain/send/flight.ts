import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import { readHeadNumber } from "../lag";
import { type Rpc, readNonce } from "../rpc";
import type { Bid, Bidder } from "./bidder";
import type { SizedCall } from "./call";
import { inGwei, priceOf } from "./fees";
import type { SendOptions } from "./options";
import { findByNonce, isKnown, type Receipt, readReceipt } from "./receipts";
import { Wait } from "./waiting";

const CHECK_MS = 1_000;
/** A transaction counts as passed over after this many blocks or, on a chain that makes them on demand, this long. */
const BLOCKS_TO_PASS = 3;
const MS_TO_PASS = 45_000;
/** How often it may be dropped or passed over once nothing about it can be changed. */
const LAST_CHANCES = 4;

export interface Mined {
  receipt: Receipt;
  /** The version that was mined: the call itself, or a part of it. */
  call: SizedCall;
}

/**
 * One nonce, from its first offer until it is mined. Whatever is sent again or in its place has the
 * same nonce, so at most one version can ever be mined.
 */
export class Flight {
  #mined: Promise<Mined> | undefined;
  #cause = "it is not mined yet";
  #advice = "Check that the chain makes blocks.";
  /** When the newest bid was first seen to be next in line. */
  #inLine: { block: number; time: number } | undefined;
  #troubles = 0;
  #chancesLeft = LAST_CHANCES;
  #isOver = false;

  /** @param ahead The flight with the nonce before, if that is still in the air. */
  constructor(
    private readonly rpc: Rpc,
    private readonly bidder: Bidder,
    private readonly options: SendOptions,
    private ahead?: Flight,
  ) {}

  get nonce(): number {
    return this.bidder.nonce;
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  /** Sees the transaction into a block. Only the oldest of an account's flights asks the node at any time. */
  mined(): Promise<Mined> {
    this.#mined ??= this.#follow().finally(() => {
      this.#isOver = true;
    });
    return this.#mined;
  }

  /** Says that nobody will ask for it, so that later transactions do not wait behind it. It may still be mined. */
  abandon(): void {
    this.#isOver = true;
  }

  async #follow(): Promise<Mined> {
    const failure = await this.ahead?.mined().then(
      () => undefined,
      (error: unknown) => error,
    );
    this.ahead = undefined;
    if (failure && (await readNonce(this.rpc, this.bidder.account, "latest")) < this.nonce) throw failure;

    const wait = new Wait(`transaction ${this.bidder.latest.hash ?? this.nonce}`, this.options);
    for (let nextCheck = Date.now() + CHECK_MS; ; ) {
      const mined = await this.#findReceipt();
      if (mined) return mined;
      if (Date.now() >= nextCheck) {
        await this.#check(wait);
        nextCheck = Date.now() + CHECK_MS;
      }
      await wait.pause(this.#cause, `${this.#advice} It may still be mined.`);
    }
  }

  async #findReceipt(): Promise<Mined | undefined> {
    for (const bid of this.bidder.bids.toReversed()) {
      const receipt = bid.hash && (await readReceipt(this.rpc, bid.hash));
      if (!receipt) continue;
      this.bidder.won(bid);
      return { receipt, call: bid.call };
    }
    return undefined;
  }

  async #check(wait: Wait): Promise<void> {
    const { rpc, bidder } = this;
    const next = await readNonce(rpc, bidder.account, "latest");
    if (next > this.nonce) return this.#findWhatWasMined();
    const isDropped = await this.#isDropped();
    if (next < this.nonce && !isDropped) {
      this.#cause = `an earlier transaction of ${bidder.account}, with nonce ${next}, is not mined`;
      return;
    }

    const block = await readHeadNumber(rpc);
    this.#inLine ??= { block, time: Date.now() };
    const [blocks, ms] = [block - this.#inLine.block, Date.now() - this.#inLine.time];
    this.#cause =
      blocks > 0 ? `${count(blocks, "block")} left it out` : `the chain has made no block since ${block}`;

    // Behind a load balancer, one node may lack what another has, so later drops are believed more slowly.
    if (isDropped && (this.#troubles === 0 || blocks > 0 || ms >= this.#troubles * CHECK_MS))
      await this.#answer("The node dropped", wait);
    else if (blocks >= BLOCKS_TO_PASS || ms >= MS_TO_PASS) await this.#answer("Blocks passed over", wait);
    else if (await bidder.catchUp()) this.#tell("Learning from those before it, changed", wait);
  }

  async #isDropped(): Promise<boolean> {
    const { hash } = this.bidder.latest;
    if (hash && (await isKnown(this.rpc, hash))) return false;
    return (await readNonce(this.rpc, this.bidder.account, "pending")) <= this.nonce;
  }

  /** A first drop may be chance, and a first pass may be the price. After that, size is the likelier cause. */
  async #answer(trouble: "The node dropped" | "Blocks passed over", wait: Wait): Promise<void> {
    const { bidder } = this;
    const isDropped = trouble === "The node dropped";
    const isFirst = ++this.#troubles === 1;
    if (!isFirst) bidder.latest.call.batch?.blame();
    if (!(isFirst && isDropped) && (await bidder.improve(isDropped))) {
      wait.renew();
      return this.#tell(trouble, wait);
    }

    this.#inLine = undefined;
    const what = `${trouble} transaction ${bidder.latest.hash ?? this.nonce}`;
    if (this.#chancesLeft-- === 0) {
      throw new NamesteadError(
        `${what} again and again, at ${inGwei(priceOf(bidder.latest.fees))} a gas. ${bidder.obstacle}${isDropped ? "" : " It is still in the node's pool."}`,
      );
    }
    this.#advice = bidder.obstacle || this.#advice;
    wait.say(isDropped ? `${what}. Sending it again` : `${what}. ${bidder.obstacle}`);
    if (isDropped) await bidder.repeat();
  }

  #tell(trouble: string, wait: Wait): void {
    const [before, now] = this.bidder.bids.slice(-2) as [Bid, Bid];
    const what = now.call === before.call ? "It" : "A smaller batch";
    this.#inLine = undefined;
    wait.say(
      `${trouble} transaction ${before.hash ?? this.nonce}. ${what} now offers ${inGwei(priceOf(now.fees))} a gas`,
    );
  }

  /** The nonce is spent and no receipt shows: the node's index lags, a reply was lost, or a wallet sped the call up. */
  async #findWhatWasMined(): Promise<void> {
    const { account, bids, firstBlock } = this.bidder;
    this.#cause = "it is mined, and the node does not give its receipt yet";
    this.#advice = "Check that the node indexes transactions.";
    const found = await findByNonce(this.rpc, account, this.nonce, firstBlock);
    if (!found || bids.some(({ hash }) => hash === found.hash)) return;

    const same = bids.find(
      ({ call }) =>
        call.data.toLowerCase() === found.input && call.to?.toLowerCase() === found.to?.toLowerCase(),
    );
    if (!same) {
      throw new NamesteadError(
        `${account} spent nonce ${this.nonce} on another transaction, ${found.hash}, so this one will never be mined. Try again when nothing else sends from that account.`,
      );
    }
    bids.push({ ...same, hash: found.hash });
  }
}
