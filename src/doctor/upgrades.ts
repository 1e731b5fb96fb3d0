import { zeroPadValue } from "ethers";
import { readLogs } from "../chain/logs";
import { type DeployedContract, type Slot, titleOf } from "../chain/manifest";
import { findOutdated } from "../chain/outdated";
import type { Context } from "../client/context";
import { addressInWord } from "../names/address";
import { count } from "../plural";
import { type Finding, problem, RUN_DEPLOY, RUN_UPGRADE, warning } from "./finding";

/** What was wrong with the first release's code, for those who call it without our tools. */
const FAULTS: Record<string, string> = {
  registrar:
    "may leave a free name's old records resolving, and unset the resolver of a name from an old registry",
  BatchRegistrar: "may go on with a batch after its parent has changed hands",
  UniversalResolver:
    "may follow no off-chain lookup, let a malformed reverse record make viem throw, and let an old resolver exhaust a batch",
  Multicall3: "may lack aggregate, getBlockNumber and most other functions",
};

function faultOf(slot: Slot): string {
  const fault = FAULTS["contract" in slot ? slot.contract : "registrar"];
  return fault ? `, which ${fault}` : "";
}

/** Reports the contracts that an upgrade would replace, and the rights that replaced ones still have. */
export async function checkUpgrades(context: Context): Promise<Finding[]> {
  const { manifest, reverseRegistrar, rpc } = context;
  const findings = (await findOutdated(rpc, manifest)).map((slot) =>
    warning(`${titleOf(slot)} has the code of another release${faultOf(slot)}`, RUN_UPGRADE),
  );
  for (const retired of manifest.retired ?? []) {
    if (retired.registrar && (await reverseRegistrar.controllers(retired.address)))
      findings.push(
        problem(`The replaced registrar ${retired.address} can still set primary names`, RUN_DEPLOY),
      );
    if (retired.contract === "BatchRegistrar") findings.push(...(await checkApprovals(context, retired)));
  }
  return findings;
}

/** Only each account can take its own approval back. */
async function checkApprovals(
  { manifest, registry, rpc }: Context,
  { address, blockNumber: fromBlock }: DeployedContract,
): Promise<Finding[]> {
  const topics = [registry.interface.getEvent("ApprovalForAll").topicHash, null, zeroPadValue(address, 32)];
  const owners = new Set<string>();
  for (const log of await readLogs(rpc, {
    address: manifest.contracts.ENSRegistry.address,
    fromBlock,
    topics,
  })) {
    const owner = addressInWord(log.topics[1]);
    if (BigInt(log.data)) owners.add(owner);
    else owners.delete(owner);
  }
  if (owners.size === 0) return [];
  return [
    warning(
      `The replaced BatchRegistrar is still an operator of ${count(owners.size, "account")}, such as ${[...owners][0]}`,
      `Each can end that with client.setOperator("${address}", "registry", false).`,
    ),
  ];
}
