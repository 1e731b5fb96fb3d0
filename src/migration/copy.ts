import { ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../chain/contracts";
import { type Item, type Job, readLimits } from "../chain/send/batches";
import type { SendOptions } from "../chain/send/options";
import { type Sent, sendStages } from "../chain/send/pipeline";
import type { Context } from "../client/context";
import { NamesteadError } from "../errors";
import { ROOT_NODE } from "../names/hash";
import { count } from "../plural";
import type { Comparison } from "./compare";

/** A forecast for one name: three reads of the old registry, and a new slot for the owner. */
const COPY_GAS = 37_000;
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

  const job: Job<Item & { parent: Hex; labelhash: Hex }> = {
    to: context.manifest.contracts.ENSRegistry.address,
    items: names.map(({ parent, labelhash, old }) => ({
      parent: parent as Hex,
      labelhash: labelhash as Hex,
      gas: COPY_GAS + (old.resolver === ZeroAddress ? 0 : RESOLVER_GAS),
      bytes: 64,
    })),
    encode: (subnodes) =>
      encodeFunctionData({
        abi: abis.ENSRegistryWithFallback,
        functionName: "copyRecords",
        args: [subnodes],
      }),
  };
  return sendStages(sender, [[job]], await readLimits(sender), options);
}
