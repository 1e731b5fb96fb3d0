import { type Rpc, readQuantity } from "../chain/rpc";
import type { Cost } from "../chain/send/batches";

/** geth's pool takes 128 KiB, of which the Safe's own arguments and its owners' signatures need some. */
const MAX_BYTES = 120_000;
/** Checking signatures, the nonce and the events. */
const SAFE_GAS = 150_000;
/** The proxy, the Safe and MultiSend each keep back a 64th of the gas, and state may change before the signing. */
const GAS_SHARE = 0.9;

const PROBED_SLOTS = 8;
const NEW_SLOT_GAS = 22_200;

/** What the calls of one Safe transaction may add up to, in Anvil's prices, where a transaction may have `gasCap`. */
export async function readRoom(rpc: Rpc, gasCap: bigint): Promise<Cost> {
  const gas = (Number(gasCap) * GAS_SHARE - SAFE_GAS) / (await storageSurcharge(rpc));
  return { gas: Math.floor(gas), bytes: MAX_BYTES };
}

/** How many times dearer new storage is on this chain than on Anvil. With EIP-8037 it is over four. */
async function storageSurcharge(rpc: Rpc): Promise<number> {
  // A constructor that repeats PUSH1 1, PUSH1 slot, SSTORE.
  const gasToFill = async (slots: number): Promise<number> => {
    const code = Array.from({ length: slots }, (_, slot) => `6001600${slot}55`).join("");
    return Number(await readQuantity(rpc, "eth_estimateGas", { data: `0x${code}00` }));
  };
  try {
    return Math.max(
      1,
      ((await gasToFill(PROBED_SLOTS)) - (await gasToFill(0))) / (PROBED_SLOTS * NEW_SLOT_GAS),
    );
  } catch {
    // Some chains let only chosen accounts create a contract, even in an estimate.
    return 1;
  }
}
