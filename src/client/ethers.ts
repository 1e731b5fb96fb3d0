import { BrowserProvider, EnsPlugin, type JsonRpcProvider, Network } from "ethers";
import type { Manifest } from "../chain/manifest";
import { NodeProvider } from "../chain/node";
import { withMendedNames } from "./ethers-names";

/**
 * The network with which any ethers provider resolves names.
 *
 * @example new WebSocketProvider(url, ethersNetwork(manifest))
 */
export function ethersNetwork({ chainId, contracts }: Manifest): Network {
  // Given the UniversalResolver, ethers throws for an unregistered name. Given the registry alone, it answers null.
  return new Network("namestead", chainId).attachPlugin(
    new EnsPlugin(contracts.ENSRegistry.address, chainId),
  );
}

/**
 * An ethers provider that resolves the names of a deployment.
 *
 * @example await ethersProvider(manifest, "http://127.0.0.1:8545").resolveName("alice.test")
 */
export function ethersProvider(manifest: Manifest, rpcUrl: string): JsonRpcProvider {
  return withMendedNames(manifest, new NodeProvider(rpcUrl, ethersNetwork(manifest)));
}

/**
 * Wraps Hardhat's provider, which cannot resolve names, in one that can. So can its signers.
 *
 * @example await withEns(manifest, hre.ethers.provider).resolveName("alice.test")
 */
export function withEns(
  manifest: Manifest,
  provider: { send(method: string, params: unknown[]): Promise<unknown> },
): BrowserProvider {
  const network = ethersNetwork(manifest);
  const request = ({ method, params }: { method: string; params?: unknown }): Promise<unknown> =>
    provider.send(method, Array.isArray(params) ? params : []);
  return withMendedNames(
    manifest,
    new BrowserProvider({ request }, network, {
      staticNetwork: network,
      cacheTimeout: -1,
      pollingInterval: 250,
    }),
  );
}
