import { addressInWord } from "../names/address";
import { ReverseRegistrar__factory } from "./contracts";
import { readLogs } from "./logs";
import type { DeployedContract } from "./manifest";
import type { Rpc } from "./rpc";

/** Each account that the reverse registrar's owner ever named as a controller, with the first block that did, in order. */
export async function readPastControllers(
  rpc: Rpc,
  { address, blockNumber: fromBlock }: DeployedContract,
): Promise<Map<string, number>> {
  const topics = [ReverseRegistrar__factory.createInterface().getEvent("ControllerChanged").topicHash];
  const controllers = new Map<string, number>();
  for (const log of await readLogs(rpc, { address, fromBlock, topics })) {
    const controller = addressInWord(log.topics[1]);
    if (!controllers.has(controller)) controllers.set(controller, log.blockNumber);
  }
  return controllers;
}
