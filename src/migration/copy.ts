import { ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../chain/contracts";
import { type Item, type Job, readLimits } from "../chain/send/batches";
import type { SendOptions } from "../chain/send/options";
import { type Sent, sendStages } from "../chain/send/pipeline";
import type { Context } from "../client/context";
import { readMany } from "../client/survey/read-many";
import { NamesteadError } from "../errors";
import { ROOT_NODE } from "../names/hash";
import { count } from "../plural";
import type { Comparison } from "./compare";

/** A forecast for one name: four reads of the old registry, and a new slot for the owner. */
const COPY_GAS = 39_000;
const RESOLVER_GAS = 22_000;

/** Copies names that the new registry lacks. Throws, with nothing sent, unless the signer may copy them all. */
export async function copyNames(
  context: Context,
  names: readonly Comparison[],
  options: SendOptions,
): Promise<Sent> {
  const sender = await context.sender();
  const rootOwner = await context.registry.owner(ROOT_NODE);
  const foreign = names.filter(({ old }) => old.owner !== sender.address.toLowerCase());
  if (sender.address !== rootOwner && foreign.length > 0) {
    throw new NamesteadError(
      `Only the root's owner, ${rootOwner}, may copy other people's names, and ${sender.address} does not own ${count(foreign.length, "name")} of those to copy. Nothing was sent.`,
    );
  }

  const isVetted = sender.address === rootOwner && (await takesVettedNames(context));
  const job: Job<Item & Record<"parent" | "labelhash" | "owner" | "resolver", Hex>> = {
    to: context.manifest.contracts.ENSRegistry.address,
    items: names.map(({ parent, labelhash, old }) => ({
      parent: parent as Hex,
      labelhash: labelhash as Hex,
      owner: old.owner as Hex,
      resolver: old.resolver as Hex,
      gas: COPY_GAS + (old.resolver === ZeroAddress ? 0 : RESOLVER_GAS),
      bytes: isVetted ? 128 : 64,
    })),
    encode: (subnodes) =>
      encodeFunctionData({
        abi: abis.ENSRegistryWithFallback,
        functionName: isVetted ? "copyVetted" : "copyRecords",
        args: [subnodes],
      }),
  };
  return sendStages(sender, [[job]], await readLimits(sender), options);
}

/** Whether the registry can pass over a name that changes while it is being copied. That of version 0.1.0 cannot. */
async function takesVettedNames(context: Context): Promise<boolean> {
  const to = context.manifest.contracts.ENSRegistry.address;
  const data = encodeFunctionData({
    abi: abis.ENSRegistryWithFallback,
    functionName: "startedHere",
    args: [ROOT_NODE as Hex],
  });
  const [answer] = await readMany(context, [{ to, data, mayFail: true }]);
  return answer !== "0x";
}
