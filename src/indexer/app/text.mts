import { type Hex, keccak256 } from "viem";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/**
 * The bytes of the string or bytes value whose offset is word `index` of ABI-encoded data, or
 * undefined when the data is malformed. Ponder's own decoding of strings loses bytes.
 */
export function bytesAt(data: string, index: number): Buffer | undefined {
  const wordAt = (start: number): number => Number(`0x${data.slice(start, start + 64)}`);
  const start = 2 + 2 * wordAt(2 + 64 * index) + 64;
  const end = start + 2 * wordAt(start - 64);
  return end <= data.length ? Buffer.from(data.slice(start, end), "hex") : undefined;
}

export const hexOf = (bytes: Buffer): Hex => `0x${bytes.toString("hex")}`;

/** Text that Postgres can hold. NUL, and what is not UTF-8, become U+FFFD. */
export const storableText = (bytes: Buffer): string => decoder.decode(bytes).replaceAll("\0", "\ufffd");

export const isExactly = (text: string, bytes: Buffer): boolean => bytes.equals(Buffer.from(text));

/** A key as text. One that cannot be stored exactly shows as `[hash]`, so that it passes for no other. */
export function keyText(bytes: Buffer): string {
  const text = storableText(bytes);
  return isExactly(text, bytes) && !/^\[[0-9a-f]{64}\]$/.test(text) ? text : `[${keccak256(bytes).slice(2)}]`;
}
