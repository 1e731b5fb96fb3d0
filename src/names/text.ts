import { type BytesLike, getBytes } from "ethers";

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder("utf-8", { ignoreBOM: true });

/** The text that encodes to exactly these bytes, or undefined when they are not UTF-8. */
export function exactText(bytes: BytesLike): string | undefined {
  try {
    return strict.decode(getBytes(bytes));
  } catch {
    return undefined;
  }
}

/** Bytes as text to show. What is not UTF-8 becomes U+FFFD. */
export const lossyText = (bytes: BytesLike): string => lenient.decode(getBytes(bytes));

/** The labels of a name in DNS wire format. */
export function dnsLabels(wire: BytesLike): Uint8Array[] {
  const bytes = getBytes(wire);
  const labels: Uint8Array[] = [];
  for (let at = 0, length = bytes[0]; length; at += 1 + length, length = bytes[at])
    labels.push(bytes.subarray(at + 1, at + 1 + length));
  return labels;
}

/**
 * The bytes that are the first value in ABI-encoded data, or undefined when it is malformed. A survey decodes
 * this for every name, and ethers' coder takes most of a survey's time for it.
 */
export function firstBytes(data: string): string | undefined {
  const digitAfter = (bytes: number): number => 2 + 2 * bytes;
  const numberAt = (offset: number): number =>
    digitAfter(offset + 32) <= data.length
      ? Number(`0x${data.slice(digitAfter(offset), digitAfter(offset + 32))}`)
      : Number.NaN;
  const start = numberAt(0) + 32;
  const length = numberAt(start - 32);
  const isWhole = digitAfter(start + Math.ceil(length / 32) * 32) <= data.length;
  return isWhole ? `0x${data.slice(digitAfter(start), digitAfter(start + length)).toLowerCase()}` : undefined;
}

/** The text that is the first value in ABI-encoded data. A contract can give any bytes, so it may be undefined. */
export function firstText(data: string): string | undefined {
  const bytes = firstBytes(data);
  return bytes && exactText(bytes);
}
