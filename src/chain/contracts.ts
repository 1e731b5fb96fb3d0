import type { ContractRunner } from "ethers";
import type { Ansible } from "../../typechain-types/contracts/ansible/Ansible";
import type { NameMetadata } from "../../typechain-types/contracts/eth/metadata/NameMetadata";
import type { BaseRegistrarImplementation } from "../../typechain-types/contracts/eth/registrar/BaseRegistrarImplementation";
import type { BulkRenewal } from "../../typechain-types/contracts/eth/registrar/BulkRenewal";
import type { ETHRegistrarController } from "../../typechain-types/contracts/eth/registrar/ETHRegistrarController";
import type { PriceOracle } from "../../typechain-types/contracts/eth/registrar/PriceOracle";
import type { NameWrapper } from "../../typechain-types/contracts/eth/wrapper/NameWrapper";
import type { BatchRegistrar } from "../../typechain-types/contracts/registrars/BatchRegistrar";
import type { DefaultReverseRegistrar } from "../../typechain-types/contracts/registrars/DefaultReverseRegistrar";
import type { FIFSRegistrar } from "../../typechain-types/contracts/registrars/FIFSRegistrar";
import type { ManagedRegistrar } from "../../typechain-types/contracts/registrars/ManagedRegistrar";
import type { ReverseRegistrar } from "../../typechain-types/contracts/registrars/ReverseRegistrar";
import type { ENSRegistry } from "../../typechain-types/contracts/registry/ENSRegistry";
import type { ENSRegistryWithFallback } from "../../typechain-types/contracts/registry/ENSRegistryWithFallback";
import type { LinkResolver } from "../../typechain-types/contracts/resolvers/LinkResolver";
import type { PublicResolver } from "../../typechain-types/contracts/resolvers/PublicResolver";
import type { UniversalResolver } from "../../typechain-types/contracts/resolvers/UniversalResolver";
import type { Multicall3 } from "../../typechain-types/contracts/utils/Multicall3";
import { Ansible__factory } from "../../typechain-types/factories/contracts/ansible/Ansible__factory";
import { NameMetadata__factory } from "../../typechain-types/factories/contracts/eth/metadata/NameMetadata__factory";
import { BaseRegistrarImplementation__factory } from "../../typechain-types/factories/contracts/eth/registrar/BaseRegistrarImplementation__factory";
import { BulkRenewal__factory } from "../../typechain-types/factories/contracts/eth/registrar/BulkRenewal__factory";
import { ETHRegistrarController__factory } from "../../typechain-types/factories/contracts/eth/registrar/ETHRegistrarController__factory";
import { PriceOracle__factory } from "../../typechain-types/factories/contracts/eth/registrar/PriceOracle__factory";
import { NameWrapper__factory } from "../../typechain-types/factories/contracts/eth/wrapper/NameWrapper__factory";
import { BatchRegistrar__factory } from "../../typechain-types/factories/contracts/registrars/BatchRegistrar__factory";
import { DefaultReverseRegistrar__factory } from "../../typechain-types/factories/contracts/registrars/DefaultReverseRegistrar__factory";
import { FIFSRegistrar__factory } from "../../typechain-types/factories/contracts/registrars/FIFSRegistrar__factory";
import { ManagedRegistrar__factory } from "../../typechain-types/factories/contracts/registrars/ManagedRegistrar__factory";
import { ReverseRegistrar__factory } from "../../typechain-types/factories/contracts/registrars/ReverseRegistrar__factory";
import { ENSRegistry__factory } from "../../typechain-types/factories/contracts/registry/ENSRegistry__factory";
import { ENSRegistryWithFallback__factory } from "../../typechain-types/factories/contracts/registry/ENSRegistryWithFallback__factory";
import { LinkResolver__factory } from "../../typechain-types/factories/contracts/resolvers/LinkResolver__factory";
import { PublicResolver__factory } from "../../typechain-types/factories/contracts/resolvers/PublicResolver__factory";
import { UniversalResolver__factory } from "../../typechain-types/factories/contracts/resolvers/UniversalResolver__factory";
import { Multicall3__factory } from "../../typechain-types/factories/contracts/utils/Multicall3__factory";
import { lazily } from "../lazily";
import type { Manifest } from "./manifest";

// The only door to typechain-types, whose index would bring the test mocks along.
export type {
  Ansible,
  BaseRegistrarImplementation,
  BatchRegistrar,
  BulkRenewal,
  DefaultReverseRegistrar,
  ENSRegistry,
  ENSRegistryWithFallback,
  ETHRegistrarController,
  FIFSRegistrar,
  LinkResolver,
  ManagedRegistrar,
  Multicall3,
  NameMetadata,
  NameWrapper,
  PriceOracle,
  PublicResolver,
  ReverseRegistrar,
  UniversalResolver,
};
export {
  Ansible__factory,
  BaseRegistrarImplementation__factory,
  BatchRegistrar__factory,
  BulkRenewal__factory,
  DefaultReverseRegistrar__factory,
  ENSRegistry__factory,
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
};

/** Each contract's ABI, `as const`, for viem. */
export const abis = {
  Ansible: Ansible__factory.abi,
  BaseRegistrarImplementation: BaseRegistrarImplementation__factory.abi,
  BatchRegistrar: BatchRegistrar__factory.abi,
  BulkRenewal: BulkRenewal__factory.abi,
  DefaultReverseRegistrar: DefaultReverseRegistrar__factory.abi,
  ENSRegistry: ENSRegistry__factory.abi,
  ENSRegistryWithFallback: ENSRegistryWithFallback__factory.abi,
  ETHRegistrarController: ETHRegistrarController__factory.abi,
  FIFSRegistrar: FIFSRegistrar__factory.abi,
  ManagedRegistrar: ManagedRegistrar__factory.abi,
  Multicall3: Multicall3__factory.abi,
  LinkResolver: LinkResolver__factory.abi,
  NameMetadata: NameMetadata__factory.abi,
  NameWrapper: NameWrapper__factory.abi,
  PriceOracle: PriceOracle__factory.abi,
  PublicResolver: PublicResolver__factory.abi,
  ReverseRegistrar: ReverseRegistrar__factory.abi,
  UniversalResolver: UniversalResolver__factory.abi,
} as const;

export interface Contracts {
  registry: ENSRegistry;
  resolver: PublicResolver;
  reverseRegistrar: ReverseRegistrar;
  /** Undefined in a deployment that is older than it, until that is upgraded. */
  defaultReverseRegistrar?: DefaultReverseRegistrar;
  universalResolver: UniversalResolver;
  batchRegistrar: BatchRegistrar;
  multicall: Multicall3;
  ansible: Ansible;
}

/** The contracts of a deployment as typed ethers objects. */
export function connectContracts({ contracts }: Manifest, runner: ContractRunner): Contracts {
  // Parsing every ABI would take longer than a lookup, which needs three.
  return lazily<Contracts>({
    registry: () => ENSRegistry__factory.connect(contracts.ENSRegistry.address, runner),
    resolver: () => PublicResolver__factory.connect(contracts.PublicResolver.address, runner),
    reverseRegistrar: () => ReverseRegistrar__factory.connect(contracts.ReverseRegistrar.address, runner),
    defaultReverseRegistrar: () =>
      contracts.DefaultReverseRegistrar &&
      DefaultReverseRegistrar__factory.connect(contracts.DefaultReverseRegistrar.address, runner),
    universalResolver: () => UniversalResolver__factory.connect(contracts.UniversalResolver.address, runner),
    batchRegistrar: () => BatchRegistrar__factory.connect(contracts.BatchRegistrar.address, runner),
    multicall: () => Multicall3__factory.connect(contracts.Multicall3.address, runner),
    ansible: () => Ansible__factory.connect(contracts.Ansible.address, runner),
  });
}
