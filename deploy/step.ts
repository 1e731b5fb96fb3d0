import type { ContractFactory } from "ethers";
import {
  type ContractName,
  contractIn,
  type DraftManifest,
  type OptionalContractName,
  type Slot,
} from "../src/chain/manifest";
import type { Rpc } from "../src/chain/rpc";
import type { Call } from "../src/chain/send/call";

export interface Action extends Call {
  /** What the action does, to follow "Sending:". */
  title: string;
  creates?: Slot;
}

export interface Context {
  rpc: Rpc;
  deployer: string;
  manifest: DraftManifest;
  /** Every name that is to have a registrar, parents first. */
  tlds: string[];
  owner?: string;
  /** Whether to replace outdated contracts, and add those that the deployment's release lacked. */
  upgrade?: boolean;
  /** Whether the deployment is to have `.eth`. */
  eth?: boolean;
  maxFeePerGas?: bigint;
  log(line: string): void;
}

/**
 * Looks at the chain and returns what is still to do. The actions of one step do not depend on each
 * other and go out together, so a step takes one block, and none when there is nothing to do.
 */
export type Step = (context: Context) => Promise<Action[]>;

/** The address of a contract that an earlier step has deployed. */
export function addressOf({ manifest }: Context, name: ContractName | OptionalContractName): string {
  const contract = manifest.contracts[name];
  if (!contract) throw new Error(`${name} is used before the step that deploys it`);
  return contract.address;
}

/** The action that deploys a contract, unless the manifest has it. */
export async function deployMissing<F extends ContractFactory>(
  { manifest }: Context,
  slot: Slot,
  factory: F,
  ...args: Parameters<F["getDeployTransaction"]>
): Promise<Action[]> {
  if (contractIn(manifest, slot)) return [];

  const title = "contract" in slot ? `deploy ${slot.contract}` : `deploy the registrar of .${slot.registrar}`;
  const { data } = await factory.getDeployTransaction(...args);
  return [{ title, data, creates: slot }];
}
