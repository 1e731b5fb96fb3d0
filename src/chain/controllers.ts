import { id } from "ethers";
import { addressInWord } from "../names/address";
import { ReverseRegistrar__factory } from "./contracts";
import { readLogs } from "./logs";
import type { DeployedContract } from "./manifest";
import type { Rpc } from "./rpc";

/** The registrar of `.eth` has the first. The wrapper and both reverse registrars have the second. */
const APPOINTMENTS = [id("ControllerAdded(address)"), id("ControllerChanged(address,bool)")];

/** Each account that a contract's owner ever named as a controller, with the first block that did, in order. */
export async function readPastControllers(
  rpc: Rpc,
  { address, blockNumber: fromBlock }: DeployedContract,
): Promise<Map<string, number>> {
  const controllers = new Map<string, number>();
  for (const log of await readLogs(rpc, { address, fromBlock, topics: [APPOINTMENTS] })) {
    const controller = addressInWord(log.topics[1]);
    if (!controllers.has(controller)) controllers.set(controller, log.blockNumber);
  }
  return controllers;
}

/** The accounts that are controllers of `contract` now, but for those that are `expected`. */
export async function readOtherControllers(
  rpc: Rpc,
  contract: DeployedContract,
  expected: ReadonlyArray<DeployedContract | undefined>,
): Promise<string[]> {
  // They all have this getter.
  const { controllers } = ReverseRegistrar__factory.connect(contract.address, rpc);
  const others: string[] = [];
  for (const account of (await readPastControllers(rpc, contract)).keys()) {
    if (!expected.some((known) => known?.address === account) && (await controllers(account)))
      others.push(account);
  }
  return others;
}
