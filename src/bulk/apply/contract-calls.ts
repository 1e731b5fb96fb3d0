import { ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../../chain/contracts";
import { type Cost, type Item, type Job, sum } from "../../chain/send/batches";
import { type CallItem, together } from "../../chain/send/multicall";
import { groupBy } from "../../group-by";
import type { Change } from "../plan/changes";
import { PARENT_CALL, registrationCost, type Write } from "../plan/gas-forecasts";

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

/** Names for their parent's own registrar. */
export function registrationJob(
  to: string,
  items: readonly RegistrationItem[],
  resolver: string,
): Job<RegistrationItem> {
  const encode = (batch: readonly RegistrationItem[]): string =>
    encodeFunctionData({
      abi: abis.FIFSRegistrar,
      functionName: "registerMany",
      args: [batch.map(toRegistration), resolver as Hex],
    });
  return { to, items, encode };
}

/** Names for the BatchRegistrar, beneath any parents. Siblings share a call. */
export function subnameJob(
  to: string,
  items: readonly RegistrationItem[],
  resolver: string,
): Job<RegistrationItem> {
  const families = (some: readonly RegistrationItem[]): Map<string, RegistrationItem[]> =>
    groupBy(some, ({ change }) => change.parent.node);
  const abi = abis.BatchRegistrar;
  return {
    to,
    items: [...families(items).values()].flatMap((siblings) =>
      siblings.map((item, index) => (index === 0 ? { ...item, ...sum([item, PARENT_CALL]) } : item)),
    ),
    encode(batch) {
      const calls = [...families(batch)].map(([parent, siblings]) =>
        encodeFunctionData({
          abi,
          functionName: "createSubnames",
          args: [parent as Hex, siblings.map(toRegistration), resolver as Hex],
        }),
      );
      return together(calls);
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
