import { dataSlice, id } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../../src";
import { Sender } from "../../src/chain/send/sender";
import type { Deployment } from "./deployment";

const NAMES_A_TRANSACTION = 125;

/** A label, its resolver, three owner and version changes, and an address in both its forms. */
export const EVENTS_A_NAME = 7;
export const NAMES_AN_OWNER = 100;

export const labelOf = (index: number): string => `account-${id(`label ${index}`).slice(2, 12)}`;
export const ownerOf = (index: number): Hex =>
  dataSlice(id(`owner ${Math.floor(index / NAMES_AN_OWNER)}`), 12) as Hex;
export const addressOf = (index: number): Hex => dataSlice(id(`address ${index}`), 12) as Hex;

/** Registers the names from `first` up to `end`, each with an address of its own, and buries them under final blocks. */
export async function populate({ anvil, manifest }: Deployment, first: number, end: number): Promise<void> {
  const sender = await Sender.for(anvil.wallet(0));
  for (let start = first; start < end; start += NAMES_A_TRANSACTION) {
    const registrations = Array.from({ length: Math.min(NAMES_A_TRANSACTION, end - start) }, (_, offset) => ({
      label: labelOf(start + offset),
      owner: ownerOf(start + offset),
      addr: addressOf(start + offset),
      records: [],
    }));
    const args = [registrations, manifest.contracts.PublicResolver.address as Hex] as const;
    const data = encodeFunctionData({ abi: abis.FIFSRegistrar, functionName: "registerMany", args });
    await sender.send({ to: manifest.registrars.test?.address, data, gasLimit: 15_000_000n });
  }
  await anvil.provider.send("anvil_mine", [30]);
}
