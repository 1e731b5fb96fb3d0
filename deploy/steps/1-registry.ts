import {
  Ansible__factory,
  ENSRegistry__factory,
  ENSRegistryWithFallback__factory,
  Multicall3__factory,
} from "../../src/chain/contracts";
import { deployMissing, type Step } from "../step";

/** The registry, and the contracts that need nothing else. */
export const deployRegistry: Step = async (context) => {
  const { oldRegistry } = context.manifest;
  const registry = { contract: "ENSRegistry" } as const;
  return [
    ...(oldRegistry
      ? await deployMissing(context, registry, new ENSRegistryWithFallback__factory(), oldRegistry)
      : await deployMissing(context, registry, new ENSRegistry__factory())),
    ...(await deployMissing(context, { contract: "Multicall3" }, new Multicall3__factory())),
    ...(await deployMissing(context, { contract: "Ansible" }, new Ansible__factory())),
  ];
};
