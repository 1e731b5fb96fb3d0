import type { ContractRunner } from "ethers";
import {
  type BaseRegistrarImplementation,
  BaseRegistrarImplementation__factory,
  type BulkRenewal,
  BulkRenewal__factory,
  type ETHRegistrarController,
  ETHRegistrarController__factory,
  type NameWrapper,
  NameWrapper__factory,
  type PriceOracle,
  PriceOracle__factory,
} from "./contracts";
import type { DraftManifest } from "./manifest";

export interface EthContracts {
  registrar: BaseRegistrarImplementation;
  controller: ETHRegistrarController;
  wrapper: NameWrapper;
  bulkRenewal: BulkRenewal;
  prices: PriceOracle;
}

/** The contracts of `.eth` that have an admin, with what to call each. All are `Ownable`. */
export const ETH_ADMIN_RIGHTS = [
  { contract: "BaseRegistrarImplementation", title: "the registrar of .eth" },
  { contract: "ETHRegistrarController", title: "the controller of .eth" },
  { contract: "PriceOracle", title: "the prices of .eth" },
  { contract: "NameWrapper", title: "the name wrapper" },
] as const;

/** The contracts of `.eth` as typed ethers objects, or undefined for a deployment without them. */
export function connectEth(
  { contracts }: Pick<DraftManifest, "contracts">,
  runner: ContractRunner,
): EthContracts | undefined {
  const { BaseRegistrarImplementation: base, ETHRegistrarController: seller } = contracts;
  const { NameWrapper: wrapper, BulkRenewal: bulk, PriceOracle: prices } = contracts;
  if (!base || !seller || !wrapper || !bulk || !prices) return undefined;
  return {
    registrar: BaseRegistrarImplementation__factory.connect(base.address, runner),
    controller: ETHRegistrarController__factory.connect(seller.address, runner),
    wrapper: NameWrapper__factory.connect(wrapper.address, runner),
    bulkRenewal: BulkRenewal__factory.connect(bulk.address, runner),
    prices: PriceOracle__factory.connect(prices.address, runner),
  };
}

/** Who must be a controller of what, and what for. Each of the latter has `controllers(address)`. */
export const ETH_CONTROLLERS = [
  { who: "ETHRegistrarController", of: "BaseRegistrarImplementation", purpose: "register .eth names" },
  { who: "NameWrapper", of: "BaseRegistrarImplementation", purpose: "renew .eth names" },
  { who: "ETHRegistrarController", of: "NameWrapper", purpose: "renew wrapped names" },
  { who: "ETHRegistrarController", of: "ReverseRegistrar", purpose: "set primary names" },
  { who: "ETHRegistrarController", of: "DefaultReverseRegistrar", purpose: "set default primary names" },
] as const;
