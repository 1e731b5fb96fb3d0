import type { Anvil } from "./anvil";

/** A manifest names its chain's genesis block, whose hash depends on its time. */
export const RECORDED_GENESIS = ["--timestamp", "1700000000"];

/** The signed transactions of each block. */
export type Blocks = string[][];

export async function recordBlocks({ provider }: Anvil, first = 1): Promise<Blocks> {
  const blocks: Blocks = [];
  for (let number = first; number <= (await provider.getBlockNumber()); number++) {
    const { transactions } = (await provider.getBlock(number))!;
    blocks.push(
      await Promise.all(transactions.map((hash) => provider.send("eth_getRawTransactionByHash", [hash]))),
    );
  }
  return blocks;
}

/** Mines the blocks now, so that no vote has lapsed. Unlike a loaded state, this keeps every past block's state. */
export async function replayBlocks({ provider }: Anvil, blocks: Blocks) {
  await provider.send("evm_setTime", [Math.floor(Date.now() / 1000)]);
  await provider.send("evm_setAutomine", [false]);
  for (const transactions of blocks) {
    for (const transaction of transactions) await provider.send("eth_sendRawTransaction", [transaction]);
    await provider.send("evm_mine", []);
  }
  await provider.send("evm_setAutomine", [true]);
}
