import { id } from "ethers";
import type { Manifest } from "../chain/manifest";
import { addressInWord } from "../names/address";
import { type ChainContract, contractAt, type ViemChain, viemChain } from "./viem";

type EnsjsContract =
  | "ensBaseRegistrarImplementation"
  | "ensBulkRenewal"
  | "ensDefaultReverseRegistrar"
  | "ensDnsRegistrar"
  | "ensDnssecImpl"
  | "ensEthRegistrarController"
  | "ensNameWrapper"
  | "ensPublicResolver"
  | "ensReverseRegistrar"
  | "legacyEthRegistrarController"
  | "legacyPublicResolver"
  | "wrappedBulkRenewal"
  | "wrappedEthRegistrarController"
  | "wrappedPublicResolver";

/** An ensjs `ChainWithEns`. That type demands every contract, but those that a deployment lacks may be missing. */
export interface EnsjsChain extends ViemChain {
  contracts: ViemChain["contracts"] & Record<EnsjsContract, ChainContract>;
  subgraphs: { ens: { url: string } };
}

/** What the manifest calls the contracts that a deployment may lack. */
const OPTIONAL = {
  ensDefaultReverseRegistrar: "DefaultReverseRegistrar",
  ensBaseRegistrarImplementation: "BaseRegistrarImplementation",
  ensEthRegistrarController: "ETHRegistrarController",
  ensBulkRenewal: "BulkRenewal",
  ensNameWrapper: "NameWrapper",
} as const;

/**
 * A contract that a deployment lacks is left out, and viem then refuses it by name. These two cannot be:
 * `getOwner` asks them through Multicall3, and takes an empty answer for "not mine". No function sends them coins.
 */
const ASKED_BY_GET_OWNER = ["ensNameWrapper", "ensBaseRegistrarImplementation"] as const;

/** An address without code or key. Each contract has its own, so that a refusal can name it. */
const placeholderFor = (contract: string): string => addressInWord(id(`No ${contract}`));

/** The chain for ensjs as plain data. It needs hooks that keep transactions from its placeholders. */
export function unguardedChain(
  manifest: Manifest,
  rpcUrl: string | undefined,
  subgraphUrl: string,
): EnsjsChain {
  const chain = viemChain(manifest, rpcUrl);
  const optional = Object.entries(OPTIONAL).flatMap(([name, inManifest]) => {
    const contract = manifest.contracts[inManifest];
    return contract ? [[name, contractAt(contract)]] : [];
  });
  const placeholders = ASKED_BY_GET_OWNER.map((name) => [name, { address: placeholderFor(name) }]);
  return {
    ...chain,
    contracts: {
      ...Object.fromEntries(placeholders),
      ...chain.contracts,
      ensPublicResolver: contractAt(manifest.contracts.PublicResolver),
      ensReverseRegistrar: contractAt(manifest.contracts.ReverseRegistrar),
      ...Object.fromEntries(optional),
    },
    subgraphs: { ens: { url: subgraphUrl } },
  };
}

/** The names of the contracts that have only a placeholder, by its address in lower case. */
export function placeholdersOf({ contracts }: EnsjsChain): Record<string, string> {
  const absent = ASKED_BY_GET_OWNER.filter((name) => contracts[name].address === placeholderFor(name));
  return Object.fromEntries(absent.map((name) => [contracts[name].address.toLowerCase(), name]));
}
