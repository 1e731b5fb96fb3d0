import { type ContractRunner, id } from "ethers";
import { createClient, type SeedOptions, seedEthName } from "../../../src";
import { connectEth } from "../../../src/chain/eth";
import { DAY } from "../../../src/client/eth/units";
import { useChain } from "../../bulk/fixture";
import { type Deployment, startDeployment } from "../../support/deployment";
import { mined } from "../../support/old-ens";

export const CANNOT_UNWRAP = 1;

/** A deployment with `.eth` whose state each test starts from, with ways to act on it. */
export function useEth(start: () => Promise<Deployment> = () => startDeployment({ eth: true })) {
  const chain = useChain(start);
  const contracts = (account: number) => connectEth(chain.manifest, chain.anvil.wallet(account))!;
  const skip = (seconds: number) => chain.anvil.provider.send("evm_increaseTime", [seconds]);
  return {
    chain,
    contracts,
    /** Moves the clock, and mines no block. */
    skip,
    at: (account: number) => chain.address(account),
    as: (account: number) => chain.client(account),
    head: () => chain.anvil.provider.getBlockNumber(),
    /** A name that lasts 28 days. */
    seed: (account: number, name: string, options?: SeedOptions) =>
      seedEthName(chain.manifest, chain.anvil.wallet(account), name, { duration: 28 * DAY, ...options }),
    async passDays(days: number) {
      await skip(days * DAY);
      await chain.anvil.provider.send("evm_mine", []);
    },
    /** As a marketplace does it: the registry is left alone. */
    sell: (from: number, label: string, to: number) =>
      mined(contracts(from).registrar.transferFrom(chain.address(from), chain.address(to), id(label))),
    /** A client for which `meanwhile` happens, and a minute passes, as it starts to wait for a commitment. */
    hurried(runner: number | ContractRunner, meanwhile?: () => Promise<unknown>) {
      const lines: string[] = [];
      const onProgress = async (line: string) => {
        lines.push(line);
        if (!line.includes("until the commitment")) return;
        await meanwhile?.();
        await skip(60);
        await chain.anvil.provider.send("evm_mine", []);
      };
      const signer = typeof runner === "number" ? chain.anvil.wallet(runner) : runner;
      return { lines, ...createClient(chain.manifest, signer, { onProgress }) };
    },
  };
}

export function memoryStore() {
  const items = new Map<string, string>();
  return {
    items,
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => items.set(key, value),
    removeItem: (key: string) => items.delete(key),
  };
}
