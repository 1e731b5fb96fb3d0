import { concat, hexlify, id, keccak256, toUtf8Bytes, ZeroHash } from "ethers";
import { COIN_TYPE_ETH, reverseNamespace } from "./coin-types";

export const ROOT_NODE = ZeroHash;

/** Whether `label` is `[labelhash]`, which stands for a label that is known only by its hash. */
export const isHashedLabel = (label: string): boolean => /^\[[0-9a-f]{64}\]$/.test(label);

export const hashedLabel = (hashOfLabel: string): string => `[${hashOfLabel.slice(2)}]`;

/** The hash of one label, which is not normalised here. */
export const labelhash = (label: string): string =>
  isHashedLabel(label) ? `0x${label.slice(1, -1)}` : id(label);

export const childNode = (parent: string, hashOfLabel: string): string =>
  keccak256(concat([parent, hashOfLabel]));

/** The labels of a name, leftmost first. The root, "", has none. */
export const labelsOf = (name: string): string[] => (name === "" ? [] : name.split("."));

/** The node of a name (EIP-137), taken as it is: normalise it first. */
export const namehash = (name: string): string =>
  labelsOf(name).reduceRight((parent, label) => childNode(parent, labelhash(label)), ROOT_NODE);

/** Splits `a.b.c` into the label `a` and the parent `b.c`. */
export function splitName(name: string): { label: string; parent: string } {
  const [label = "", ...rest] = labelsOf(name);
  return { label, parent: rest.join(".") };
}

/** The names above `name`, from the top down and without the root: `c` and `b.c` for `a.b.c`. */
export function ancestorsOf(name: string): string[] {
  return [...name.matchAll(/\./g)].map(({ index }) => name.slice(index + 1)).reverse();
}

/** The name that holds the reverse record of `address`, on this chain or for another coin type. */
export const reverseName = (address: string, coinType = COIN_TYPE_ETH): string =>
  `${address.slice(2).toLowerCase()}.${reverseNamespace(coinType)}`;

/** A normalised name in DNS wire format, as the UniversalResolver takes it. */
export function dnsEncode(name: string): string {
  const labels = labelsOf(name).map((label) => toUtf8Bytes(label));
  return hexlify(concat([...labels.flatMap((label) => [Uint8Array.of(label.length), label]), "0x00"]));
}

/** The key by which `inTreeOrder` sorts. */
export const treePath = (name: string): string => labelsOf(name).reverse().join("\0");

/** Sorts so that each name follows its parent, and siblings are in order. */
export function inTreeOrder<T extends { name: string }>(names: readonly T[]): T[] {
  return names
    .map((value) => ({ value, path: treePath(value.name) }))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ value }) => value);
}
