import { ZeroAddress } from "ethers";
import { readBalance } from "../chain/rpc";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { nullIfZero } from "../names/address";
import { type Context, send, signerAddress } from "./context";
import { describeQuestion, type FaucetLimits } from "./questions";
import { toAddress } from "./resolve";
import { castVote, readBallots, readRound, type VoteOptions } from "./rounds";

export interface OpenVote {
  id: string;
  /** What passing would do, such as "Appoint 0x… as a mint". */
  description: string;
  /** The ABI-encoded call that casts a vote for it. */
  call: string;
  /** Give it to `vote`, so that the vote cannot count for a later round of the same question. */
  round: number;
  /** The block in which a majority last passed the same question, or null. A vote now is for doing it again. */
  passedIn: number | null;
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
  return { owner: nullIfZero(owner), mints: [...mints] };
}

/** The owner appoints at once. From another mint, this is a vote. */
export function appoint(context: Context, account: string, options: VoteOptions = {}): Promise<Decision> {
  return setMintState(context, account, true, options);
}

/** The owner revokes at once, and so does a mint that revokes itself. From another mint, this is a vote. */
export function revoke(context: Context, account: string, options: VoteOptions = {}): Promise<Decision> {
  return setMintState(context, account, false, options);
}

/** The questions that have a vote which counts. */
export async function openVotes(context: Context): Promise<OpenVote[]> {
  const { ansible } = context;
  const [count, mints] = await Promise.all([ansible.questionCount(), ansible.mints()]);
  const needed = Math.floor(mints.length / 2) + 1;
  const open: OpenVote[] = [];
  for (let index = 0n; index < count; index++) {
    const { id, call, voters } = await ansible.questionAt(index);
    if (voters.length === 0) continue;
    const round = await readRound(context, id);
    const passedIn = round === 0 ? null : ((await readBallots(context, id)).passed?.blockNumber ?? null);
    open.push({
      id,
      description: describeQuestion(call),
      call,
      round,
      passedIn,
      voters: [...voters],
      needed,
    });
  }
  return open;
}

/** Votes for an open question. The start of its id is enough. */
export async function vote(context: Context, id: string, options: VoteOptions = {}): Promise<Decision> {
  const { call } = await findOpenVote(context, id);
  return outcome(context, await castVote(context, call, options));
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
  options: VoteOptions = {},
): Promise<Decision> {
  const { data } = await context.ansible.voteSweep.populateTransaction(
    await toAddress(context, token),
    await toAddress(context, to),
    percent,
  );
  return outcome(context, await castVote(context, data, options));
}

export async function getFaucet({ ansible, rpc }: Context): Promise<FaucetLimits & { balance: bigint }> {
  const { maxGasPrice, senderCap, totalCap, period } = await ansible.faucetLimits();
  return {
    maxGasPrice,
    senderCap,
    totalCap,
    period,
    balance: await readBalance(rpc, await ansible.getAddress()),
  };
}

/** The owner changes the faucet's limits at once. From another mint, this is a vote. */
export async function setFaucet(
  context: Context,
  limits: FaucetLimits,
  options: VoteOptions = {},
): Promise<Decision> {
  const { ansible } = context;
  const call = await ansible.setFaucetLimits.populateTransaction(limits);
  if ((await signerAddress(context)) === (await ansible.owner()))
    return outcome(context, await send(context, call));

  const inForce = await ansible.setFaucetLimits.populateTransaction(await getFaucet(context));
  // Such a vote could only help to bring these limits back after a later change.
  if (call.data === inForce.data)
    throw new NamesteadError("The faucet already has these limits, so there is nothing to vote for.");
  return outcome(context, await castVote(context, call.data, options));
}

/** Adds `amount` wei to the faucet. Anyone may. */
export function fundFaucet(context: Context, amount: bigint): Promise<Receipt> {
  return send(context, { to: context.manifest.contracts.Ansible.address, data: "0x", value: amount });
}

async function setMintState(
  context: Context,
  account: string,
  state: boolean,
  options: VoteOptions,
): Promise<Decision> {
  const { ansible } = context;
  const [address, me] = await Promise.all([toAddress(context, account), signerAddress(context)]);
  const [call, owner, isMint] = await Promise.all([
    ansible.setMintState.populateTransaction(address, state),
    ansible.owner(),
    ansible.isMint(address),
  ]);
  const isVote = me !== owner && me !== address && isMint !== state;
  return outcome(context, await (isVote ? castVote(context, call.data, options) : send(context, call)));
}

function outcome(context: Context, receipt: Receipt): Decision {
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
