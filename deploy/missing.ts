import {
  Ansible__factory,
  BaseRegistrarImplementation__factory,
  BatchRegistrar__factory,
  BulkRenewal__factory,
  DefaultReverseRegistrar__factory,
  ENSRegistryWithFallback__factory,
  ETHRegistrarController__factory,
  FIFSRegistrar__factory,
  LinkResolver__factory,
  ManagedRegistrar__factory,
  Multicall3__factory,
  NameMetadata__factory,
  NameWrapper__factory,
  PriceOracle__factory,
  PublicResolver__factory,
  ReverseRegistrar__factory,
  UniversalResolver__factory,
} from "../src/chain/contracts";
import {
  CONTRACT_NAMES,
  type ContractName,
  contractIn,
  ETH_CONTRACT_NAMES,
  type OptionalContractName,
  type Slot,
} from "../src/chain/manifest";
import type { Context } from "./step";
import { laterResolversFor } from "./steps/4-resolver";

const FACTORIES: Record<ContractName | OptionalContractName, { bytecode: string }> = {
  // The larger of the two registries.
  ENSRegistry: ENSRegistryWithFallback__factory,
  PublicResolver: PublicResolver__factory,
  ReverseRegistrar: ReverseRegistrar__factory,
  UniversalResolver: UniversalResolver__factory,
  Multicall3: Multicall3__factory,
  BatchRegistrar: BatchRegistrar__factory,
  Ansible: Ansible__factory,
  DefaultReverseRegistrar: DefaultReverseRegistrar__factory,
  LinkResolver: LinkResolver__factory,
  BaseRegistrarImplementation: BaseRegistrarImplementation__factory,
  PriceOracle: PriceOracle__factory,
  NameWrapper: NameWrapper__factory,
  ETHRegistrarController: ETHRegistrarController__factory,
  NameMetadata: NameMetadata__factory,
  BulkRenewal: BulkRenewal__factory,
};

/** The slots that this run's steps will fill. */
export async function missingSlots(context: Context): Promise<Slot[]> {
  const { manifest, tlds, eth } = context;
  const names = [
    ...CONTRACT_NAMES,
    ...(await laterResolversFor(context)),
    ...(eth ? ETH_CONTRACT_NAMES : []),
  ];
  const slots = [...names.map((contract) => ({ contract })), ...tlds.map((registrar) => ({ registrar }))];
  return slots.filter((slot) => !contractIn(manifest, slot));
}

/** The code that creates the contract of a slot, without its constructor's arguments. */
export function creationCodeOf({ manifest }: Context, slot: Slot): string {
  if ("contract" in slot) return FACTORIES[slot.contract].bytecode;
  return (manifest.managed?.includes(slot.registrar) ? ManagedRegistrar__factory : FIFSRegistrar__factory)
    .bytecode;
}
