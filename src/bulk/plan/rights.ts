import { getAddress, ZeroAddress } from "ethers";
import { encodeFunctionData, type Hex } from "viem";
import { abis } from "../../chain/contracts";
import type { Context } from "../../client/context";
import { foreseeRefusals } from "../../client/registrar/rules";
import { publicResolverOf } from "../../client/survey/holdings";
import { type Read, readMany } from "../../client/survey/read-many";
import { groupBy } from "../../group-by";
import { actionOf, type Change } from "./changes";

/** What the signer may do to the names of a file, as they are now. */
export interface Rights {
  signer: string;
  /** The owners for whom the signer may write the registry: itself, and those whose operator it is. */
  actsFor: Set<string>;
  /** The owners of parents, and the signer, who have made the BatchRegistrar their operator. */
  approvedBatches: Set<string>;
  /** The names of others whose records in the PublicResolver the signer may write, as operator or delegate. */
  writable: Set<Change>;
  /** The new names that a managed registrar would refuse, each with whom to ask. */
  refused: Map<string, string>;
}

export async function readRights(
  context: Context,
  changes: readonly Change[],
  signer: string,
): Promise<Rights> {
  const { ENSRegistry, PublicResolver, BatchRegistrar } = context.manifest.contracts;
  const keep = async <T>(candidates: Iterable<T>, question: (candidate: T) => Read): Promise<Set<T>> => {
    const all = [...candidates];
    const answers = await readMany(context, all.map(question));
    return new Set(all.filter((_, index) => Number(answers[index]) === 1));
  };
  const isOperator = (to: string, owner: string, operator: string): Read => ({
    to,
    data: encodeFunctionData({
      abi: abis.ENSRegistry,
      functionName: "isApprovedForAll",
      args: [owner as Hex, operator as Hex],
    }),
  });

  const updates = changes.filter((change) => actionOf(change) === "update" && change.now.owner !== signer);
  const parentOwners = new Set(changes.filter(({ isNew }) => isNew).map(({ parent }) => parent.owner));
  const owners = new Set([...parentOwners, ...updates.map(({ now }) => now.owner)]);
  const ours = [ZeroAddress, publicResolverOf(context)];
  const written = updates.filter(({ writes, now }) => writes.length > 0 && ours.includes(now.resolver));

  const operated = await keep(owners, (owner) => isOperator(ENSRegistry.address, owner, signer));
  const approvedBatches = await keep(parentOwners.add(signer), (owner) =>
    isOperator(ENSRegistry.address, owner, BatchRegistrar.address),
  );
  const asOperator = await keep(written, ({ now }) => isOperator(PublicResolver.address, now.owner, signer));
  const asDelegate = await keep(
    written.filter((change) => !asOperator.has(change)),
    ({ now, node }) => ({
      to: PublicResolver.address,
      data: encodeFunctionData({
        abi: abis.PublicResolver,
        functionName: "isApprovedFor",
        args: [now.owner as Hex, node as Hex, signer as Hex],
      }),
    }),
  );
  const refused = new Map<string, string>();
  const created = changes.filter(({ isNew }) => isNew);
  for (const [tld, siblings] of groupBy(created, ({ parent }) => parent.name)) {
    const names = siblings.map(({ row }) => row.name);
    for (const [name, reason] of await foreseeRefusals(context, tld, names, getAddress(signer)))
      refused.set(name, reason);
  }
  return {
    signer,
    refused,
    actsFor: operated.add(signer),
    approvedBatches,
    writable: new Set([...asOperator, ...asDelegate]),
  };
}
