import { type Rpc, readBlock } from "../chain/rpc";

/** web3.py resolves no name on a chain whose newest block is older than twice this. */
const MAX_IDLE_SECONDS = 24 * 60 * 60;

/** Timers stand still while a laptop sleeps, so one long timer would not do. */
const CHECK_INTERVAL_MS = 60_000;

/** Mines a block on a chain that has had none for a day: now, and until the returned function is called. */
export async function keepRecent(anvil: Rpc): Promise<() => void> {
  const check = async (): Promise<void> => {
    const { number, timestamp } = await readBlock(anvil, "latest");
    const now = Math.floor(Date.now() / 1000);
    if (number === 0 || now - timestamp < MAX_IDLE_SECONDS) return;
    await anvil.send("evm_setTime", [now]);
    await anvil.send("evm_mine", []);
  };
  await check();
  // That the chain has stopped is reported elsewhere.
  const timer = setInterval(() => check().catch(() => {}), CHECK_INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
