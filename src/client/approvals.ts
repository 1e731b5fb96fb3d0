import { getAddress, ZeroAddress } from "ethers";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import { type Context, send, signerAddress, whoOwns } from "./context";
import { ethOf } from "./eth/rights";
import { getStatus } from "./eth/status";
import { toAddress } from "./resolve";
import { readDelegations } from "./survey/delegations";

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
  if (approved && (await approverOf(context, name)) !== (await signerAddress(context))) {
    const { wrapped, owner } = await getStatus(context, name);
    throw new NamesteadError(
      wrapped && owner === (await signerAddress(context))
        ? `This deployment's resolver is older than its wrapper, and lets only the holder write the records of ${name}. Unwrap it to give it a delegate.`
        : await whoOwns(context, name),
    );
  }
  return send(
    context,
    context.resolver.approve.populateTransaction(
      namehash(name),
      await toAddress(context, delegate),
      approved,
    ),
  );
}

/** The account whose delegates may write the records of `name` now. */
async function approverOf(context: Context, name: string): Promise<string | null> {
  const { manager, wrapped } = await getStatus(context, name);
  return wrapped && (await ethOf(context).wrapper.olderResolver()) !== ZeroAddress ? null : manager;
}

/** Whether the present owner of `name` has made `delegate` a writer of its records. */
export async function isDelegate(context: Context, name: string, delegate: string): Promise<boolean> {
  const owner = await approverOf(context, name);
  return (
    owner !== null &&
    context.resolver.isApprovedFor(owner, namehash(parseName(name)), await toAddress(context, delegate))
  );
}

export interface Delegate {
  delegate: string;
  /** Who approved it. Only that account can remove it. */
  owner: string;
  /** False while someone else owns the name. It counts again when the name goes to `owner`. */
  active: boolean;
}

/** The delegates of `name` in the PublicResolver: its owner's first, then those that would come back. */
export async function listDelegates(context: Context, name: string): Promise<Delegate[]> {
  const [holder, delegations] = await Promise.all([
    approverOf(context, name),
    readDelegations(context, [namehash(parseName(name))]),
  ]);
  return (
    delegations
      .map(({ delegate, owner }) => ({ delegate: getAddress(delegate), owner: getAddress(owner) }))
      // The wrapper's approvals are how it tells an older resolver of a name's holder.
      .filter(({ owner }) => owner !== context.manifest.contracts.NameWrapper?.address)
      .map((approval) => ({ ...approval, active: approval.owner === holder }))
      .sort((a, b) => Number(b.active) - Number(a.active))
  );
}

/** Removes these of the signer's delegates of `name`, or all of them. The signer need not own the name any more. */
export async function removeDelegates(
  context: Context,
  input: string,
  accounts?: readonly string[],
): Promise<Receipt & { removed: string[] }> {
  const [name, signer] = [parseName(input), await signerAddress(context)];
  const all = await listDelegates(context, name);
  const own = all.filter(({ owner }) => owner === signer).map(({ delegate }) => delegate);
  const removed = accounts ? await Promise.all(accounts.map((account) => toAddress(context, account))) : own;

  const stranger = removed.find((account) => !own.includes(account));
  if (stranger || removed.length === 0) {
    const other = all.find(({ delegate }) => !stranger || delegate === stranger);
    const advice = other ? ` Only ${other.owner}, who approved ${other.delegate}, can remove it.` : "";
    throw new NamesteadError(
      `${signer} has not made ${stranger ?? "anyone"} a delegate of ${name}.${advice}`,
    );
  }
  const { resolver } = context;
  const calls = removed.map((delegate) =>
    resolver.interface.encodeFunctionData("approve", [namehash(name), delegate, false]),
  );
  return { ...(await send(context, resolver.multicall.populateTransaction(calls))), removed };
}
