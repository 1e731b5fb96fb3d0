import { ensjsChain, viemChain } from "../../client/viem";
import type { ConsoleConfig } from "../../server/console-api";

/** Code for each library that works as it is, without the Namestead package. */
export function clientSettings(
  { manifest, rpcUrl }: ConsoleConfig,
  origin: string,
): Record<"ethers" | "viem" | "ensjs", string> {
  const url = rpcUrl ?? "<your RPC URL>";
  const viem = (chain: object): string =>
    `import { createPublicClient, http } from "viem";

const chain = ${JSON.stringify(chain, null, 2).replace(/"(\w+)":/g, "$1:")};
const client = createPublicClient({ chain, transport: http() });`;

  return {
    ethers: `import { EnsPlugin, JsonRpcProvider, Network } from "ethers";

const registry = "${manifest.contracts.ENSRegistry.address}";
const network = new Network("private", ${manifest.chainId});
network.attachPlugin(new EnsPlugin(registry, ${manifest.chainId}));
const provider = new JsonRpcProvider(${JSON.stringify(url)}, network);`,
    viem: viem(viemChain(manifest, url)),
    ensjs: viem(ensjsChain(manifest, url, `${origin}/subgraph`)),
  };
}
