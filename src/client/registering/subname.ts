import { ZeroAddress } from "ethers";
import { tldsOf } from "../../chain/manifest";
import { RevertError } from "../../chain/reverts";
import type { Receipt } from "../../chain/send/receipts";
import { NamesteadError } from "../../errors";
import { labelhash, namehash, splitName } from "../../names/hash";
import { type Context, send, sendAsOwner, signerAddress, whoOwns } from "../context";
import { lapseSentence } from "../eth/sentences";
import { getStatus } from "../eth/status";
import { createWrappedSubname } from "../eth/subnames";
import type { NameStatus } from "../eth/tenure";
import { type Registration, writesAfresh } from "./registration";

/** Creates a name whose parent has no registrar, by the right that the signer has over that parent. */
export async function assignSubname(
  context: Context,
  { name, state }: NameStatus,
  registration: Registration,
): Promise<Receipt> {
  const { registry, resolver, batchRegistrar } = context;
  const { parent } = splitName(name);
  const [signer, above] = await Promise.all([signerAddress(context), getStatus(context, parent)]);
  if (above.state === "lapsed") throw new NamesteadError(lapseSentence(above));
  if (!above.owner) throw new NamesteadError(`${parent} is not registered. ${whereToRegister(context)}`);
  if (above.wrapped) {
    const writes = writesAfresh(context, name, registration);
    return createWrappedSubname(context, above, { name, owner: registration.owner, writes });
  }
  const holder = above.manager ?? ZeroAddress;
  if (holder !== signer && !(await registry.isApprovedForAll(holder, signer))) {
    throw new RevertError(await whoOwns(context, parent), "NotNodeOwner");
  }
  // The registry still gives a lapsed name to the wrapper, so the BatchRegistrar would call it taken.
  if (state === "lapsed") return assignStepByStep(context, name, registration);

  if (!(await registry.isApprovedForAll(holder, batchRegistrar.target))) {
    if (holder !== signer) return assignStepByStep(context, name, registration);
    await send(context, registry.setApprovalForAll.populateTransaction(batchRegistrar.target, true));
  }
  return sendAsOwner(
    context,
    parent,
    batchRegistrar.createSubnames.populateTransaction(namehash(parent), [registration], resolver.target),
  );
}

/** For an operator, who cannot approve the BatchRegistrar on the owner's behalf. */
async function assignStepByStep(
  context: Context,
  name: string,
  registration: Registration,
): Promise<Receipt> {
  const { registry, resolver } = context;
  const [node, parent] = [namehash(name), namehash(splitName(name).parent)];
  const { label, owner } = registration;
  await send(
    context,
    // An earlier owner's resolver goes at once, in case this run gets no further.
    registry.setSubnodeRecord.populateTransaction(
      parent,
      labelhash(label),
      await signerAddress(context),
      ZeroAddress,
      0,
    ),
  );
  await send(context, resolver.multicall.populateTransaction(writesAfresh(context, name, registration)));
  return send(context, registry.setRecord.populateTransaction(node, owner, resolver.target, 0));
}

export function whereToRegister({ manifest }: Context): string {
  const tlds = tldsOf(manifest).map((tld) => `.${tld}`);
  return `${manifest.managed ? "Allowed accounts can" : "Anyone can"} register names under ${tlds.join(" and ")}; "deploy --tld" adds more.`;
}
