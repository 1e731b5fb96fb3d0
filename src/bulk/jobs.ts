import { ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../chain/contracts";
import type { Cost, Item, Job } from "./batches";
import type { Change } from "./changes";
import { registrationCost, type Write } from "./costs";

/** One call to a contract. It is encoded only when its batch is due, so that sending starts at once. */
export interface CallItem extends Item {
  data(): string;
}

/** A name for a registrar to create. */
export interface RegistrationItem extends Item {
  change: Change;
  owner: string;
  writes: readonly Write[];
}

export const callItem = ({ row }: Change, cost: Cost, data: () => string): CallItem => ({
  ...cost,
  name: row.name,
  data,
});

export function registrationItem(change: Change, owner: string, writes: readonly Write[]): RegistrationItem {
  return { ...registrationCost(change.label, writes), name: change.row.name, change, owner, writes };
}

/** Calls for a contract's own `multicall`. A lone call goes as it is, so a resolver without one works too. */
export function multicallJob(to: string, items: readonly CallItem[]): Job<CallItem> {
  return {
    to,
    items,
    encode(batch) {
      const calls = batch.map(({ data }) => data() as Hex);
      if (calls.length === 1) return calls[0] as Hex;
      return encodeFunctionData({ abi: abis.ENSRegistry, functionName: "multicall", args: [calls] });
    },
  };
}

/** Names beneath one parent: for its own registrar, or for the BatchRegistrar when `parent` is given. */
export function registrationJob(
  to: string,
  items: readonly RegistrationItem[],
  resolver: string,
  parent?: string,
): Job<RegistrationItem> {
  return {
    to,
    items,
    encode(batch) {
      const args = [batch.map(toRegistration), resolver as Hex] as const;
      return parent === undefined
        ? encodeFunctionData({ abi: abis.FIFSRegistrar, functionName: "registerMany", args })
        : encodeFunctionData({
            abi: abis.BatchRegistrar,
            functionName: "createSubnames",
            args: [parent as Hex, ...args],
          });
    },
  };
}

function toRegistration({ change, owner, writes }: RegistrationItem): {
  label: string;
  owner: Hex;
  addr: Hex;
  records: Hex[];
} {
  const address = writes.find(({ field }) => field.key === "address");
  return {
    label: change.label,
    owner: owner as Hex,
    addr: (address?.stored ?? ZeroAddress) as Hex,
    records: writes
      .filter((write) => write !== address)
      .map(({ field, stored }) => field.writeCall(change.node, stored) as Hex),
  };
}
