import { type Item, type Job, type Limits, OVERHEAD_GAS, sum, takeBatch } from "./batches";
import type { Sender } from "./sender";

/** A new slot costs 4.4 times its Berlin price under EIP-8037, as on `geth --dev`. Beyond that, one item is odd. */
const MAX_SURCHARGE = 5;
/** The margin of a batch's gas limit covers a smaller one. */
export const MIN_SURCHARGE = 1.1;

/**
 * How many times their forecast the node charges for the first of `items`. It is 1 when the forecast
 * holds, and when the node gives no estimate, as for an item that cannot be done.
 */
export async function measureSurcharge(
  sender: Sender,
  job: Job,
  items: readonly Item[],
  { batch }: Limits,
): Promise<number> {
  const sample = takeBatch(items, { ...batch, gas: batch.gas / MAX_SURCHARGE });
  const estimate = await sender.estimate({ to: job.to, data: job.encode(sample) }).catch(() => 0n);
  const surcharge = (Number(estimate) - OVERHEAD_GAS) / sum(sample).gas;
  return Math.max(1, Math.min(surcharge, MAX_SURCHARGE));
}

export const withSurcharge = (items: readonly Item[], surcharge: number): Item[] =>
  items.map((item) => ({ ...item, gas: Math.ceil(item.gas * surcharge) }));
