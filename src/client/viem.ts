import type { Manifest } from "../chain/manifest";

interface ChainContract {
  address: `0x${string}`;
  blockCreated?: number;
}

/** A viem `Chain`, written out so that this module does not load viem. */
export interface ViemChain {
  id: number;
  name: string;
  nativeCurrency: { name: string; symbol: string; decimals: number };
  rpcUrls: { default: { http: string[] } };
  contracts: Record<"ensRegistry" | "ensUniversalResolver" | "multicall3", ChainContract>;
}

/** ensjs reads these addresses. Namestead has no such contracts, and a call to zero answers nothing. */
const ABSENT_CONTRACTS = [
  "ensBaseRegistrarImplementation",
  "ensBulkRenewal",
  "ensDefaultReverseRegistrar",
  "ensDnsRegistrar",
  "ensDnssecImpl",
  "ensEthRegistrarController",
  "ensNameWrapper",
  "legacyEthRegistrarController",
  "legacyPublicResolver",
  "wrappedBulkRenewal",
  "wrappedEthRegistrarController",
  "wrappedPublicResolver",
] as const;

type EnsjsContract = (typeof ABSENT_CONTRACTS)[number] | "ensPublicResolver" | "ensReverseRegistrar";

/** An ensjs `ChainWithEns`. */
export interface EnsjsChain extends ViemChain {
  contracts: ViemChain["contracts"] & Record<EnsjsContract, ChainContract>;
  subgraphs: { ens: { url: string } };
}

const at = ({ address }: { address: string }): ChainContract => ({ address: address as `0x${string}` });

/**
 * The chain with which viem resolves the names of a deployment.
 *
 * @example createPublicClient({ chain: viemChain(manifest, rpcUrl), transport: http() })
 */
export function viemChain({ chainId, contracts }: Manifest, rpcUrl = "http://127.0.0.1:8545"): ViemChain {
  const since = (contract: { address: string; blockNumber: number }): ChainContract => ({
    ...at(contract),
    blockCreated: contract.blockNumber,
  });
  return {
    id: chainId,
    name: `Chain ${chainId}`,
    nativeCurrency: { name: "Ether", symbol: "ETH", decimals: 18 },
    rpcUrls: { default: { http: [rpcUrl] } },
    contracts: {
      ensRegistry: since(contracts.ENSRegistry),
      ensUniversalResolver: since(contracts.UniversalResolver),
      multicall3: since(contracts.Multicall3),
    },
  };
}

/**
 * The chain for ensjs's functions. Its subgraph functions ask `subgraphUrl`, which `namestead serve` answers.
 *
 * @example getOwner(createPublicClient({ chain: ensjsChain(manifest, rpcUrl), transport: http() }), { name })
 */
export function ensjsChain(
  manifest: Manifest,
  rpcUrl?: string,
  subgraphUrl = "http://127.0.0.1:42069/subgraph",
): EnsjsChain {
  const chain = viemChain(manifest, rpcUrl);
  const absent = Object.fromEntries(
    ABSENT_CONTRACTS.map((name) => [name, at({ address: `0x${"0".repeat(40)}` })]),
  );
  return {
    ...chain,
    contracts: {
      ...(absent as Record<(typeof ABSENT_CONTRACTS)[number], ChainContract>),
      ...chain.contracts,
      ensPublicResolver: at(manifest.contracts.PublicResolver),
      ensReverseRegistrar: at(manifest.contracts.ReverseRegistrar),
    },
    subgraphs: { ens: { url: subgraphUrl } },
  };
}
