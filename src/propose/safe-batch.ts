import { id } from "ethers";
import { type Cost, takeBatch } from "../chain/send/batches";
import type { ProposedCall } from "./recorder";

/** The file that Safe's Transaction Builder imports. Its calls become one transaction of the Safe. */
export interface SafeBatch {
  version: "1.0";
  chainId: string;
  /** In milliseconds. */
  createdAt: number;
  meta: { name: string; description: string; createdFromSafeAddress: string; checksum: string };
  transactions: Array<{ to: string; value: string; data: string }>;
}

interface Heading {
  chainId: bigint;
  safe: string;
  description: string;
}

/** The calls in as few batches as each fit `room`, to be executed in order. */
export function toSafeBatches(calls: readonly ProposedCall[], room: Cost, heading: Heading): SafeBatch[] {
  const parts: ProposedCall[][] = [];
  for (let start = 0; start < calls.length; ) {
    const { length } = takeBatch(calls.slice(start), room);
    parts.push(calls.slice(start, start + length));
    start += length;
  }
  return parts.map((part, index) => {
    const place = parts.length > 1 ? ` (${index + 1} of ${parts.length})` : "";
    const batch = {
      version: "1.0" as const,
      chainId: String(heading.chainId),
      createdAt: Date.now(),
      meta: {
        name: `Namestead${place}`,
        description: heading.description + place,
        createdFromSafeAddress: heading.safe,
      },
      transactions: part.map(({ to, value, data }) => ({ to, value: String(value), data })),
    };
    return { ...batch, meta: { ...batch.meta, checksum: checksumOf(batch) } };
  });
}

/** Without this, the Transaction Builder warns that the file was changed. A batch may be renamed, so its name is left out. */
export const checksumOf = (batch: { meta: object }): string =>
  id(canonical({ ...batch, meta: { ...batch.meta, name: null } }));

/** An object is the list of its sorted keys, and then each value with a comma after it. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  const values = entries.map(([, inner]) => `${canonical(inner)},`);
  return `{${JSON.stringify(entries.map(([key]) => key))}${values.join("")}}`;
}
