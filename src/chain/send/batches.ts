import { readBlock } from "../rpc";
import type { Sender } from "./sender";

/** geth's pool takes transactions of up to 128 KiB. */
const MAX_BYTES = 130_000;
/** What a batch costs before its first item: the transaction itself, and the first touch of each contract. */
export const OVERHEAD_GAS = 45_000;
/** The share of its gas that a batch is planned to use. The rest covers what the forecast misses. */
const FILL = 0.9;
/** A block ends when the next gas limit does not fit, so batches this small leave under a fifth of it empty. */
const SMALL_SHARE = 0.17;

/** A forecast of what some work adds to a transaction. */
export interface Cost {
  gas: number;
  bytes: number;
}

export interface Item extends Cost {
  /** The name that it is about, for the message of a revert. */
  name?: string;
}

/** Items for one function of one contract. Any run of them can be a transaction, and those may be mined in any order. */
export interface Job<T extends Item = Item> {
  to: string;
  /** They are read more than once, and only a few batches of them are held. */
  items: Iterable<T>;
  /** For a function that takes no list. */
  oneByOne?: boolean;
  /** For work whose forecast is rough, so that full batches would not add up to a block. */
  inSmallBatches?: boolean;
  encode(items: readonly T[]): string;
}

/** Jobs that do not depend on each other. A stage starts when the one before it has been mined. */
export type Stage = readonly Job[];

export interface Work {
  items: number;
  gas: number;
}

export interface Limits {
  blockGas: number;
  /** The gas of a full batch: an equal share of a block, and at most half of it. */
  batchGas: number;
  /** The room for items in a batch. */
  batch: Cost;
  smallBatch: Cost;
  /** The most that one item can need, in a transaction of its own. */
  item: Cost;
}

export async function readLimits(sender: Sender): Promise<Limits> {
  const blockGas = Number((await readBlock(sender.rpc, "latest")).gasLimit);
  const cap = Number(await sender.gasCap());
  const batchGas = Math.floor(blockGas / Math.max(2, Math.ceil(blockGas / cap)));
  const roomIn = (gas: number): Cost => ({ gas: gas - OVERHEAD_GAS, bytes: MAX_BYTES });
  return {
    blockGas,
    batchGas,
    batch: roomIn(batchGas * FILL),
    smallBatch: roomIn(Math.min(batchGas * FILL, blockGas * SMALL_SHARE)),
    item: roomIn(cap),
  };
}

export function sum(costs: Iterable<Cost>): Cost {
  const total = { gas: 0, bytes: 0 };
  for (const { gas, bytes } of costs) {
    total.gas += gas;
    total.bytes += bytes;
  }
  return total;
}

export const fits = (cost: Cost, room: Cost): boolean => cost.gas <= room.gas && cost.bytes <= room.bytes;

/** How many items the stages have, and their gas. */
export function workIn(stages: readonly Stage[]): Work {
  const work = { items: 0, gas: 0 };
  for (const { items } of stages.flat()) {
    for (const { gas } of items) {
      work.items++;
      work.gas += gas;
    }
  }
  return work;
}

/** The first of `items` that fill one batch. One that is larger than a batch goes alone. */
export function takeBatch(items: readonly Item[], room: Cost): Item[] {
  const batch: Item[] = [];
  let total = sum([]);
  for (const item of items) {
    total = sum([total, item]);
    if (batch.length > 0 && !fits(total, room)) break;
    batch.push(item);
  }
  return batch;
}
