import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import { type Context, send, signerAddress, whoOwns } from "./context";
import { getOwner, toAddress } from "./resolve";

/** `registry` is owners, resolvers and subnames. `resolver` is records in the PublicResolver. */
export type OperatorScope = "registry" | "resolver";

/** Lets `operator` act on all of the signer's names within `scope`, or takes that right away. */
export async function setOperator(
  context: Context,
  operator: string,
  scope: OperatorScope,
  approved: boolean,
): Promise<Receipt> {
  return send(
    context,
    context[scope].setApprovalForAll.populateTransaction(await toAddress(context, operator), approved),
  );
}

export async function isOperator(
  context: Context,
  owner: string,
  operator: string,
  scope: OperatorScope,
): Promise<boolean> {
  return context[scope].isApprovedForAll(await toAddress(context, owner), await toAddress(context, operator));
}

/** Lets `delegate` write the records of `name` for as long as the signer owns it, or takes that right away. */
export async function setDelegate(
  context: Context,
  input: string,
  delegate: string,
  approved: boolean,
): Promise<Receipt> {
  const name = parseName(input);
  // The resolver would accept the approval from anyone, and it would have no effect.
  if (approved && (await getOwner(context, name)) !== (await signerAddress(context)))
    throw new NamesteadError(await whoOwns(context, name));
  return send(
    context,
    context.resolver.approve.populateTransaction(
      namehash(name),
      await toAddress(context, delegate),
      approved,
    ),
  );
}

/** Whether the present owner of `name` has made `delegate` a writer of its records. */
export async function isDelegate(context: Context, name: string, delegate: string): Promise<boolean> {
  const owner = await getOwner(context, name);
  return (
    owner !== null &&
    context.resolver.isApprovedFor(owner, namehash(parseName(name)), await toAddress(context, delegate))
  );
}
