import { AbiCoder, type BytesLike, getBytes } from "ethers";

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

/** The text that is the first value in ABI-encoded data. A contract can give any bytes, so it may be undefined. */
export function firstText(data: string): string | undefined {
  try {
    return exactText(AbiCoder.defaultAbiCoder().decode(["bytes"], data)[0]);
  } catch {
    return undefined;
  }
}
