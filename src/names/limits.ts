import { count } from "../plural";

/** ENS sets no limits, but each level costs a transaction, and some work grows with the square of the depth. */
export const MAX_LABELS = 128;
/** Room for a name of the greatest depth whose labels are all `[labelhash]`. */
const MAX_NAME_BYTES = 10_000;

/** Stands for the labels that are left out of a name. No name in normal form has it. */
const ELISION = ".….";
const TOP_LABELS_SHOWN = 3;

const encoder = new TextEncoder();

export const sizeOf = (text: string): number => encoder.encode(text).length;

/** Why a name is too deep or too long for Namestead, or undefined when it is not. */
export function whyBeyondLimits(name: string): string | undefined {
  if (name.split(".", MAX_LABELS + 1).length > MAX_LABELS) return `it has more than ${MAX_LABELS} labels`;
  if (name.length > MAX_NAME_BYTES || sizeOf(name) > MAX_NAME_BYTES)
    return `it has more than ${count(MAX_NAME_BYTES, "byte")}`;
  if (name.includes(ELISION)) return "it stands for a name that is too long to show";
  return undefined;
}

/**
 * The name of a child that was found on the chain, where an owner can build a tree of any depth. Beneath the first
 * name that is beyond the limits, the middle is left out, or listing such a tree would take gigabytes.
 */
export function nameBeneath(parent: string, label: string): string {
  if (parent === "") return label;
  if (!whyBeyondLimits(parent)) return `${label}.${parent}`;
  return label + ELISION + parent.split(".").slice(-TOP_LABELS_SHOWN).join(".");
}
