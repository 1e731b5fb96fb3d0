import { ZeroAddress } from "ethers";
import { readQuantity } from "../chain/rpc";
import type { Call } from "../chain/send/call";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { type Context, send } from "./context";
import { describeQuestion, type FaucetLimits } from "./questions";
import { toAddress } from "./resolve";

export interface OpenVote {
  id: string;
  /** What passing would do, such as "Appoint 0x… as a mint". */
  description: string;
  /** The ABI-encoded call that casts a vote for it. */
  call: string;
  voters: string[];
  /** How many votes make a majority of the present mints. */
  needed: number;
}

export interface Decision extends Receipt {
  /** False when the call was a vote that has no majority yet. */
  decided: boolean;
}

/** The mints, and the owner among them: null when the mints govern alone. */
export async function list({ ansible }: Context): Promise<{ owner: string | null; mints: string[] }> {
  const [owner, mints] = await Promise.all([ansible.owner(), ansible.mints()]);
  return { owner: owner === ZeroAddress ? null : owner, mints: [...mints] };
}

/** The owner appoints at once. From another mint, this is a vote. */
export async function appoint(context: Context, account: string): Promise<Decision> {
  return decide(
    context,
    context.ansible.setMintState.populateTransaction(await toAddress(context, account), true),
  );
}

/** The owner revokes at once, and so does a mint that revokes itself. From another mint, this is a vote. */
export async function revoke(context: Context, account: string): Promise<Decision> {
  return decide(
    context,
    context.ansible.setMintState.populateTransaction(await toAddress(context, account), false),
  );
}

/** The questions that have a vote which counts. */
export async function openVotes(context: Context): Promise<OpenVote[]> {
  const { ansible } = context;
  const [count, mints] = await Promise.all([ansible.questionCount(), ansible.mints()]);
  const needed = Math.floor(mints.length / 2) + 1;
  const open: OpenVote[] = [];
  for (let index = 0n; index < count; index++) {
    const { id, call, voters } = await ansible.questionAt(index);
    if (voters.length > 0)
      open.push({ id, description: describeQuestion(call), call, voters: [...voters], needed });
  }
  return open;
}

/** Votes for an open question. The start of its id is enough. */
export async function vote(context: Context, id: string): Promise<Decision> {
  const { call } = await findOpenVote(context, id);
  return decide(context, { to: context.manifest.contracts.Ansible.address, data: call });
}

export async function withdrawVote(context: Context, id: string): Promise<Receipt> {
  return send(
    context,
    context.ansible.withdrawVote.populateTransaction((await findOpenVote(context, id)).id),
  );
}

/** Hands ANSIBLE to another owner. Null leaves the mints alone in charge, for good. */
export async function changeOwner(context: Context, owner: string | null): Promise<Receipt> {
  return send(
    context,
    context.ansible.changeOwner.populateTransaction(
      owner === null ? ZeroAddress : await toAddress(context, owner),
    ),
  );
}

/** The owner sends `amount` of `token`, or of the native coin, to `to`. */
export async function sweep(context: Context, to: string, amount: bigint, token?: string): Promise<Receipt> {
  const { transferNative, transferToken } = context.ansible;
  const recipient = await toAddress(context, to);
  if (token === undefined) return send(context, transferNative.populateTransaction(recipient, amount));
  return send(context, transferToken.populateTransaction(await toAddress(context, token), recipient, amount));
}

/** Votes to send `percent` of the balance of `token`, or of the native coin, to `to`. */
export async function voteSweep(
  context: Context,
  to: string,
  percent: number,
  token = ZeroAddress,
): Promise<Decision> {
  return decide(
    context,
    context.ansible.voteSweep.populateTransaction(
      await toAddress(context, token),
      await toAddress(context, to),
      percent,
    ),
  );
}

export async function getFaucet({ ansible, rpc }: Context): Promise<FaucetLimits & { balance: bigint }> {
  const { maxGasPrice, senderCap, totalCap, period } = await ansible.faucetLimits();
  return {
    maxGasPrice,
    senderCap,
    totalCap,
    period,
    balance: await readQuantity(rpc, "eth_getBalance", ansible.target, "latest"),
  };
}

/** The owner changes the faucet's limits at once. From another mint, this is a vote. */
export async function setFaucet(context: Context, limits: FaucetLimits): Promise<Decision> {
  return decide(context, context.ansible.setFaucetLimits.populateTransaction(limits));
}

/** Adds `amount` wei to the faucet. Anyone may. */
export function fundFaucet(context: Context, amount: bigint): Promise<Receipt> {
  return send(context, { to: context.manifest.contracts.Ansible.address, data: "0x", value: amount });
}

async function decide(context: Context, call: Call | Promise<Call>): Promise<Decision> {
  const receipt = await send(context, call);
  const emitted = (event: "VoteCast" | "VotePassed"): boolean =>
    receipt.logs.some(({ topics }) => topics[0] === context.ansible.interface.getEvent(event).topicHash);
  return { ...receipt, decided: emitted("VotePassed") || !emitted("VoteCast") };
}

async function findOpenVote(context: Context, id: string): Promise<OpenVote> {
  const [match, ...others] = (await openVotes(context)).filter((open) =>
    open.id.startsWith(id.toLowerCase()),
  );
  if (match && others.length === 0 && id.length > 2) return match;
  throw new NamesteadError(
    match ? `${id} is too short to tell which vote is meant.` : `No open vote has the id ${id}.`,
  );
}
