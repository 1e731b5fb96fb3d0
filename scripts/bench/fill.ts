import type { Deployment } from "../../test/support/deployment";

export const BLOCK_GAS = 30_000_000;

/** Runs `work` on one-second blocks, and counts those from the first that has a transaction to the last. */
export async function withFill<T>(
  { anvil: { provider } }: Deployment,
  work: () => Promise<T>,
): Promise<T & { blocks: number; leastFill: number }> {
  await provider.send("evm_setIntervalMining", [1]);
  const before = await provider.getBlockNumber();
  const result = await work();

  const fills: number[] = [];
  for (let number = await provider.getBlockNumber(); number > before; number--)
    fills.unshift(Number((await provider.getBlock(number))?.gasUsed) / BLOCK_GAS);
  const used = fills.slice(fills.findIndex(Boolean), fills.findLastIndex(Boolean) + 1);
  // Sending starts at some moment within the first block, and the last has only what is left.
  return { ...result, blocks: used.length, leastFill: Math.min(...used.slice(1, -1)) };
}
