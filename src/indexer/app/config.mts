import { createConfig } from "ponder";
import { type Address, custom } from "viem";
import type { ChainSettings, SourceSettings } from "../app-settings.js";
import {
  ansibleAbi,
  ethControllerAbi,
  ethRegistrarAbi,
  registrarAbi,
  registryAbi,
  resolverAbi,
  wrapperAbi,
} from "./abis.mjs";
import { claimDatabase } from "./claim.mjs";
import { MAX_LOG_RANGE, nodeOf, type Request } from "./node.mjs";
import { ethChains, rootChain, settings } from "./settings.mjs";

/** A fifth of the second within which a new record is to be found. */
const POLLING_INTERVAL_MS = 200;

await claimDatabase(settings);

const nameOf = ({ id }: ChainSettings): string => `chain${id}`;

/** For each chain, the given contracts of its sources; or, with none given, any contract. */
function onChains(
  chains: ChainSettings[],
  contracts?: (source: SourceSettings) => Array<string | undefined>,
): Record<string, { address?: Address[]; startBlock: number }> {
  const entries = chains.map((chain) => {
    const address =
      contracts && ([...new Set(chain.sources.flatMap(contracts))].filter(Boolean) as Address[]);
    return [
      nameOf(chain),
      {
        ...(address && { address }),
        startBlock: Math.min(...chain.sources.map((source) => source.startBlock)),
      },
    ];
  });
  return Object.fromEntries(entries);
}

const { database, chains } = settings;

const ethContracts = {
  EthRegistrar: { abi: ethRegistrarAbi, chain: onChains(ethChains, ({ eth }) => [eth?.registrar]) },
  EthController: { abi: ethControllerAbi, chain: onChains(ethChains, ({ eth }) => [eth?.controller]) },
  Wrapper: { abi: wrapperAbi, chain: onChains(ethChains, ({ eth }) => [eth?.wrapper]) },
};

export default createConfig({
  database:
    database.kind === "pglite"
      ? { kind: "pglite", directory: database.directory }
      : { kind: "postgres", connectionString: database.url, poolConfig: { max: 11 } },
  ordering: "multichain",
  chains: Object.fromEntries(
    chains.map((chain) => [
      nameOf(chain),
      {
        id: chain.id,
        rpc: custom({ request: (request: Request) => nodeOf(chain).request(request) }),
        pollingInterval: POLLING_INTERVAL_MS,
        ethGetLogsBlockRange: MAX_LOG_RANGE,
      },
    ]),
  ),
  contracts: {
    Registry: {
      abi: registryAbi,
      chain: onChains(chains, (source) => [source.registry, source.oldRegistry]),
    },
    Registrar: {
      abi: registrarAbi,
      chain: onChains(chains, (source) => [...source.labelSources, source.reverseRegistrar]),
    },
    // A name can point to a resolver that was written to earlier, so every contract's events are read.
    Resolver: { abi: resolverAbi, chain: onChains(chains) },
    Ansible: { abi: ansibleAbi, chain: onChains([rootChain], (source) => [source.ansible]) },
    // Without `.eth` its logs are not asked for, and it has no handlers.
    ...((ethChains.length > 0 ? ethContracts : {}) as typeof ethContracts),
  },
});
