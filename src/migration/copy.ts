import { ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../chain/contracts";
import { type Item, type Job, readLimits } from "../chain/send/batches";
import type { SendOptions } from "../chain/send/options";
import { type Sent, sendStages } from "../chain/send/pipeline";
import { measureSurcharge } from "../chain/send/surcharge";
import type { Context } from "../client/context";
import { readMany } from "../client/survey/read-many";
import { NamesteadError } from "../errors";
import { ROOT_NODE } from "../names/hash";
import { count } from "../plural";
import type { Comparison } from "./compare";

/** The least that a name takes: three reads of the old registry, and a new slot. The node's estimate corrects it. */
const LEAST_GAS = 39_000;
const SAMPLE_SIZE = 50;

type Copy = Item & Record<"parent" | "labelhash" | "owner" | "resolver", Hex>;

/** Copies names that the new registry lacks. Throws, with nothing sent, unless the signer may copy them all. */
export async function copyNames(
  context: Context,
  names: Iterable<Comparison>,
  options: SendOptions,
): Promise<Sent> {
  const sender = await context.sender();
  const rootOwner = await context.registry.owner(ROOT_NODE);
  let foreign = 0;
  for (const { old } of names) if (old.owner !== sender.address.toLowerCase()) foreign++;
  if (sender.address !== rootOwner && foreign > 0) {
    throw new NamesteadError(
      `Only the root's owner, ${rootOwner}, may copy other people's names, and ${sender.address} does not own ${count(foreign, "name")} of those to copy. Nothing was sent.`,
    );
  }

  const isVetted = sender.address === rootOwner && (await takesVettedNames(context));
  const limits = await readLimits(sender);
  const copying: Omit<Job<Copy>, "items"> = {
    to: context.manifest.contracts.ENSRegistry.address,
    encode: (subnodes) =>
      encodeFunctionData({
        abi: abis.ENSRegistryWithFallback,
        functionName: isVetted ? "copyVetted" : "copyRecords",
        args: [subnodes],
      }),
  };
  const copyOf = ({ parent, labelhash, old }: Comparison, gas: number): Copy => ({
    parent: parent as Hex,
    labelhash: labelhash as Hex,
    owner: old.owner as Hex,
    resolver: old.resolver as Hex,
    gas,
    bytes: isVetted ? 128 : 64,
  });

  // Some registries take a second slot for a resolver, and old ones differ in what a read costs.
  const forecast = async (isAlike: (name: Comparison) => boolean): Promise<number> => {
    const items = sampleOf(names, isAlike).map((name) => copyOf(name, LEAST_GAS));
    if (items.length === 0) return LEAST_GAS;
    return Math.ceil(LEAST_GAS * (await measureSurcharge(sender, { ...copying, items }, items, limits)));
  };
  const [withResolver, without] = [await forecast(hasResolver), await forecast((name) => !hasResolver(name))];
  const items = {
    *[Symbol.iterator](): Iterator<Copy> {
      for (const name of names) yield copyOf(name, hasResolver(name) ? withResolver : without);
    },
  };
  return sendStages(sender, [[{ ...copying, items }]], limits, options);
}

const hasResolver = ({ old }: Comparison): boolean => old.resolver !== ZeroAddress;

function sampleOf(names: Iterable<Comparison>, isAlike: (name: Comparison) => boolean): Comparison[] {
  const sample: Comparison[] = [];
  for (const name of names) if (isAlike(name) && sample.push(name) === SAMPLE_SIZE) break;
  return sample;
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
