import { readBlock } from "../../chain/rpc";
import { outlastingOutages } from "../../chain/send/waiting";
import { sleep } from "../../chain/wait";
import { NamesteadError } from "../../errors";
import { type Context, send, signerAddress } from "../context";
import { showTime } from "./units";

const POLL_MS = 500;
/** A chain that has made no block for this long makes one only for a transaction. */
const IDLE_MS = 30_000;
const MAX_NUDGES = 5;

/** Has Anvil or Hardhat's network make a block. False for any other node. */
export const mineIfAble = ({ rpc }: Context): Promise<boolean> =>
  rpc.send("evm_mine", []).then(
    () => true,
    () => false,
  );

/**
 * Waits for a block whose time is at least `time`, as a transaction is tried against the newest block before it is
 * sent. A chain that mines on demand would never have one, so it is made to mine once the time has come.
 */
export async function awaitChainTime(context: Context, time: number): Promise<void> {
  const { sendOptions } = context;
  const rpc = outlastingOutages(context.rpc, sendOptions);
  let head = await readBlock(rpc, "latest");
  let headSince = Math.min(Date.now(), head.timestamp * 1000);

  for (let nudges = 0; head.timestamp < time; ) {
    sendOptions.signal?.throwIfAborted();
    const idle = Date.now() - headSince;
    if (idle >= (time - head.timestamp) * 1000 && (await nudge(context, idle)) && ++nudges > MAX_NUDGES) {
      throw new NamesteadError(
        `The chain's clock stands at ${showTime(head.timestamp)}, and must reach ${showTime(time)}. Run this again once it has.`,
      );
    }
    await sleep(POLL_MS);

    const latest = await readBlock(rpc, "latest");
    if (latest.number > head.number) [head, headSince] = [latest, Date.now()];
  }
}

/** Returns whether a block was made. */
async function nudge(context: Context, idle: number): Promise<boolean> {
  if (await mineIfAble(context)) return true;
  if (idle < IDLE_MS) return false;
  context.sendOptions.onProgress?.("The chain mines only on demand, so an empty transaction moves its clock");
  await send(context, { to: await signerAddress(context), data: "0x" });
  return true;
}
