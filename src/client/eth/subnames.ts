import { ZeroAddress } from "ethers";
import type { Receipt } from "../../chain/send/receipts";
import { namehash, splitName } from "../../names/hash";
import { type Context, send, signerAddress } from "../context";
import { AS_LONG_AS_PARENT, assertHolds, assertIntact, ethOf } from "./rights";
import type { NameStatus } from "./tenure";

/**
 * Creates a subname of a wrapped name, which is wrapped too. The signer holds it while it is given its records by
 * `writes`, which are calls to the PublicResolver.
 */
export async function createWrappedSubname(
  context: Context,
  parent: NameStatus,
  { name, owner, writes }: { name: string; owner: string; writes: string[] },
): Promise<Receipt> {
  const { wrapper } = ethOf(context);
  const { resolver } = context;
  await assertHolds(context, parent);
  assertIntact(parent, "cannot-create-subdomain", "get new subnames");

  const create = async (holder: string): Promise<{ to: string; data: string; names: string[] }> => {
    const place = [namehash(parent.name), splitName(name).label] as const;
    const call = await wrapper.setSubnodeRecord.populateTransaction(
      ...place,
      holder,
      ZeroAddress,
      0,
      0,
      AS_LONG_AS_PARENT,
    );
    return { ...call, names: [name, parent.name] };
  };
  // A contract may refuse the token.
  await (await context.sender()).estimate(await create(owner));
  await send(context, create(await signerAddress(context)));
  await send(context, resolver.multicall.populateTransaction(writes));
  return send(context, wrapper.setRecord.populateTransaction(namehash(name), owner, resolver.target, 0));
}
