import { keccak256 } from "ethers";
import { readLogs } from "../chain/logs";
import { readBlock, readCode } from "../chain/rpc";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { type Context, send, signerAddress } from "./context";
import { describeQuestion, inRound } from "./questions";

const VOTE_LIFETIME = 7 * 24 * 3600;

export interface VoteOptions {
  /** The round that the vote is meant for, as `openVotes` gives it. Each decision ends a round. */
  round?: number;
}

/** What the logs tell of a question. */
export interface Ballots {
  /** How often a majority has passed it. */
  passes: number;
  /** The last time, with the mints that made the majority. */
  passed?: { blockNumber: number; voters: string[] };
  /** The mints that have voted since. */
  since: string[];
}

/** Whether ANSIBLE itself holds a vote to its round. That of version 0.1.0 does not. */
export async function keepsRounds({ ansible, manifest, rpc }: Context): Promise<boolean> {
  const code = await readCode(rpc, manifest.contracts.Ansible.address);
  return code.includes(ansible.interface.getEvent("VoteTooLate").topicHash.slice(2));
}

export async function readRound(context: Context, question: string): Promise<number> {
  if (await keepsRounds(context)) return Number(await context.ansible.roundOf(question));
  return (await readBallots(context, question)).passes;
}

export async function readBallots({ ansible, manifest, rpc }: Context, question: string): Promise<Ballots> {
  const { address, blockNumber: fromBlock } = manifest.contracts.Ansible;
  const events = (["VoteCast", "VoteWithdrawn", "VotePassed"] as const).map(
    (event) => ansible.interface.getEvent(event).topicHash,
  );
  const expiries = new Map<string, number>();
  let last: { blockNumber: number; votes: Array<[mint: string, expiry: number]> } | undefined;
  let passes = 0;

  for (const log of await readLogs(rpc, { address, fromBlock, topics: [events, question] })) {
    const event = ansible.interface.parseLog(log);
    if (event?.name === "VoteCast") expiries.set(event.args.mint, Number(event.args.expiry));
    if (event?.name === "VoteWithdrawn") expiries.delete(event.args.mint);
    if (event?.name !== "VotePassed") continue;
    passes++;
    last = { blockNumber: log.blockNumber, votes: [...expiries] };
    expiries.clear();
  }

  const since = [...expiries.keys()];
  if (!last) return { passes, since };
  const { timestamp } = await readBlock(rpc, last.blockNumber);
  const voters = last.votes.flatMap(([mint, expiry]) => (expiry > timestamp ? mint : []));
  return { passes, since, passed: { blockNumber: last.blockNumber, voters } };
}

/** Votes for the ABI-encoded `call`, in a way that counts for one round only. */
export async function castVote(context: Context, call: string, { round }: VoteOptions): Promise<Receipt> {
  const current = await readRound(context, keccak256(call));
  if (round === undefined) await refuseLateVote(context, call, current);
  else if (round !== current) {
    throw new NamesteadError(
      `"${describeQuestion(call)}" is in round ${current}, not ${round}. Nothing was sent. See "namestead mint votes".`,
    );
  }
  if (!(await keepsRounds(context))) return castAndCheck(context, call, current);
  return send(context, { to: context.manifest.contracts.Ansible.address, data: inRound(call, current) });
}

async function refuseLateVote(context: Context, call: string, round: number): Promise<void> {
  const [me, { passed, since }] = await Promise.all([
    signerAddress(context),
    readBallots(context, keccak256(call)),
  ]);
  if (!passed || [...passed.voters, ...since].includes(me)) return;
  const [then, now] = await Promise.all([
    readBlock(context.rpc, passed.blockNumber),
    readBlock(context.rpc, "latest"),
  ]);
  if (now.timestamp >= then.timestamp + VOTE_LIFETIME) return;
  throw new NamesteadError(
    `"${describeQuestion(call)}" has already passed, in block ${passed.blockNumber}. Nothing was sent. To vote for doing it once more, name the round: --round ${round}.`,
  );
}

/** For an ANSIBLE that knows no rounds: a vote that the deciding one overtakes is taken back. */
async function castAndCheck(context: Context, call: string, round: number): Promise<Receipt> {
  const question = keccak256(call);
  const receipt = await send(context, { to: context.manifest.contracts.Ansible.address, data: call });
  const { passes, since } = await readBallots(context, question);
  if (passes === round || !since.includes(await signerAddress(context))) return receipt;

  await send(context, context.ansible.withdrawVote.populateTransaction(question));
  throw new NamesteadError(
    `"${describeQuestion(call)}" passed while this vote was on its way. The vote would have counted for doing it once more, so it has been withdrawn.`,
  );
}
