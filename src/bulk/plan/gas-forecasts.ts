import { type Cost, sum } from "../../chain/send/batches";
import type { WantedRecord } from "../read/rows";

// Forecasts, at the prices of Berlin and later. They only size batches: the node tries each batch before it is sent.
const NEW_SLOT = 22_100;
const USED_SLOT = 5_000;
/** A byte costs 16 in calldata and 8 in a log, and is copied a few times. */
const BYTE = 26;

/** The BatchRegistrar's call for one parent, before its first child. */
export const PARENT_CALL: Cost = { gas: 9_000, bytes: 224 };

/** A record to write, with the stored form that it replaces. */
export interface Write extends WantedRecord {
  before: string;
}

const sizeOf = (stored: string): number => (stored.length - 2) / 2;
const padded = (bytes: number): number => Math.ceil(bytes / 32) * 32;

/** Solidity keeps up to 31 bytes in one slot, and more in a length and whole words. */
function slotsOf(stored: string): number {
  const size = sizeOf(stored);
  return size < 32 ? Math.min(size, 1) : 1 + padded(size) / 32;
}

export function writeCost({ field, stored, before }: Write): Cost {
  const [slots, used] = [slotsOf(stored), slotsOf(before)];
  const bytes = padded(Buffer.byteLength(field.key)) + padded(sizeOf(stored));
  const storage = used * USED_SLOT + Math.max(0, slots - used) * NEW_SLOT;
  return { gas: 11_000 + storage + bytes * BYTE, bytes: 256 + bytes };
}

/**
 * A name made by a registrar, with these records. Its address shares a slot that is written anyway. An older
 * registry takes another slot for the resolver, which the pipeline finds as a surcharge on its first batch.
 */
export function registrationCost(label: string, writes: readonly Write[]): Cost {
  const others = writes.filter(({ field }) => field.key !== "address");
  const bytes = padded(Buffer.byteLength(label));
  const gas = (others.length < writes.length ? 68_400 : 61_900) + bytes * BYTE;
  return sum([{ gas, bytes: 224 + bytes }, ...others.map(writeCost)]);
}
