import { placeholdersOf, unguardedChain } from "../../client/ensjs-addresses";
import { viemChain } from "../../client/viem";
import type { ConsoleConfig } from "../../server/console-api";

const literal = (value: object): string => JSON.stringify(value, null, 2).replace(/"([a-z]\w*)":/gi, "$1:");

/** Code for each library that works as it is, without the Namestead package. */
export function clientSettings(
  { manifest, rpcUrl }: ConsoleConfig,
  origin: string,
): Record<"ethers" | "viem" | "ensjs", string> {
  const url = rpcUrl ?? "<your RPC URL>";
  const ensjs = unguardedChain(manifest, url, `${origin}/subgraph`);

  return {
    ethers: `import { EnsPlugin, JsonRpcProvider, Network } from "ethers";

const registry = "${manifest.contracts.ENSRegistry.address}";
const network = new Network("private", ${manifest.chainId});
network.attachPlugin(new EnsPlugin(registry, ${manifest.chainId}));
const provider = new JsonRpcProvider(${JSON.stringify(url)}, network);`,
    viem: `import { createPublicClient, http } from "viem";

const chain = ${literal(viemChain(manifest, url))};
const client = createPublicClient({ chain, transport: http() });`,
    ensjs: `import { createPublicClient, formatTransactionRequest, http, serializeTransaction } from "viem";

const chain = ${literal(ensjs)};

// getOwner needs an address for these contracts, which this chain lacks. Nothing must be sent there.
const missing = ${literal(placeholdersOf(ensjs))};
function checked(request) {
  const contract = missing[request.to?.toLowerCase()];
  if (contract) throw new Error(\`This chain does not support contract "\${contract}".\`);
  return request;
}
chain.formatters = { transactionRequest: { format: (request) => formatTransactionRequest(checked(request)) } };
chain.serializers = { transaction: (request, signature) => serializeTransaction(checked(request), signature) };

const client = createPublicClient({ chain, transport: http() });`,
  };
}
