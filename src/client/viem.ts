import type { Manifest } from "../chain/manifest";

export interface ChainContract {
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

export const contractAt = ({ address }: { address: string }): ChainContract => ({
  address: address as `0x${string}`,
});

/**
 * The chain with which viem resolves the names of a deployment.
 *
 * @example createPublicClient({ chain: viemChain(manifest, rpcUrl), transport: http() })
 */
export function viemChain({ chainId, contracts }: Manifest, rpcUrl = "http://127.0.0.1:8545"): ViemChain {
  const since = (contract: { address: string; blockNumber: number }): ChainContract => ({
    ...contractAt(contract),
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
