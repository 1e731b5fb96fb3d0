import { ZeroAddress } from "ethers";
import { ROLES } from "../../chain/managed";
import { type Item, type Job, readLimits } from "../../chain/send/batches";
import { awaitEarlierRun } from "../../chain/send/earlier-run";
import { FILL_SLOT } from "../../chain/send/multicall";
import { sendStages } from "../../chain/send/pipeline";
import type { Receipt } from "../../chain/send/receipts";
import { messageOf, NamesteadError } from "../../errors";
import { groupBy } from "../../group-by";
import { isHashedLabel, namehash, splitName } from "../../names/hash";
import { sizeOf } from "../../names/limits";
import { InvalidNameError, parseName } from "../../names/normalize";
import { count } from "../../plural";
import { type Context, send } from "../context";
import { toAddress } from "../resolve";
import { FREE, readHoldings } from "../survey/holdings";
import { readMany } from "../survey/read-many";
import { findAdministered, findManaged } from "./find";
import { findReserved } from "./rules";

/** The addresses or names that a call changed, and those that were as asked already. */
export interface RegistrarChange {
  changed: string[];
  unchanged: string[];
  transactions: number;
}

type OneOrMany = string | readonly string[];

interface Entry extends Item {
  value: string;
}

/** A label costs 16 gas a byte in calldata and 8 in its event. */
const entryOf = (value: string): Entry => {
  const bytes = sizeOf(value);
  return { value, gas: FILL_SLOT.gas + 26 * bytes, bytes: 96 + bytes };
};

/** Makes the accounts members of the registrar of `tld`, or issuers. An issuer stays one until it is denied. */
export function allow(
  context: Context,
  tld: string,
  accounts: OneOrMany,
  { issuer = false }: { issuer?: boolean } = {},
): Promise<RegistrarChange> {
  return setRoles(context, tld, accounts, issuer ? ROLES.issuer : ROLES.member);
}

/** Takes the accounts' right to register under `tld` away. They keep their names. */
export function deny(context: Context, tld: string, accounts: OneOrMany): Promise<RegistrarChange> {
  return setRoles(context, tld, accounts, ROLES.none);
}

/** Keeps the names back from members. Those in `taken` have an owner, who keeps them. */
export async function reserve(
  context: Context,
  names: OneOrMany,
): Promise<RegistrarChange & { taken: string[] }> {
  const change = await setReserved(context, names, true);
  const all = [...change.changed, ...change.unchanged];
  const holdings = await readHoldings(context, all.map(namehash));
  return {
    ...change,
    taken: all.filter((name) => (holdings.get(namehash(name)) ?? FREE).owner !== ZeroAddress),
  };
}

/** Lets members register the names again. */
export function release(context: Context, names: OneOrMany): Promise<RegistrarChange> {
  return setReserved(context, names, false);
}

/** Hands the registrar of `tld` to another admin. The root's owner may do it too. */
export async function setAdmin(context: Context, tld: string, account: string): Promise<Receipt> {
  const [{ contract }, admin] = await Promise.all([findManaged(context, tld), toAccount(context, account)]);
  return send(context, contract.setAdmin.populateTransaction(admin));
}

async function setRoles(
  context: Context,
  tld: string,
  inputs: OneOrMany,
  role: bigint,
): Promise<RegistrarChange> {
  const { address: to, admin, contract } = await findAdministered(context, tld);
  const accounts = await parseEach(inputs, (input) => toAccount(context, input));
  if (role === ROLES.none && accounts.includes(admin))
    throw new NamesteadError(`${admin} is the admin, and cannot be denied. Appoint another admin first.`);

  await awaitEarlierRun(await context.sender(), context.sendOptions);
  const present = await readMany(
    context,
    accounts.map((account) => ({ to, data: contract.interface.encodeFunctionData("roleOf", [account]) })),
  );
  const changed = accounts.filter((_, index) => {
    const now = BigInt(present[index] ?? 0);
    return role === ROLES.none ? now !== role : now < role;
  });
  const job: Job<Entry> = {
    to,
    items: changed.map(entryOf),
    encode: (batch) =>
      contract.interface.encodeFunctionData("setRoles", [batch.map(({ value }) => value), role]),
  };
  return carryOut(context, [job], accounts, changed);
}

async function setReserved(
  context: Context,
  inputs: OneOrMany,
  isReserved: boolean,
): Promise<RegistrarChange> {
  const names = await parseEach(inputs, toReservable);
  await awaitEarlierRun(await context.sender(), context.sendOptions);

  const jobs: Array<Job<Entry>> = [];
  let changed: string[] = [];
  for (const [tld, siblings] of groupBy(names, (name) => splitName(name).parent)) {
    const { address: to, contract } = await findAdministered(context, tld);
    const reserved = new Set(await findReserved(context, to, siblings));
    const differing = siblings.filter((name) => reserved.has(name) !== isReserved);
    changed = changed.concat(differing);
    jobs.push({
      to,
      items: differing.map((name) => entryOf(splitName(name).label)),
      encode: (batch) =>
        contract.interface.encodeFunctionData("setReserved", [batch.map(({ value }) => value), isReserved]),
    });
  }
  return carryOut(context, jobs, names, changed);
}

async function carryOut(
  context: Context,
  jobs: Job[],
  all: string[],
  changed: string[],
): Promise<RegistrarChange> {
  const sender = await context.sender();
  const { transactions } = await sendStages(sender, [jobs], await readLimits(sender), context.sendOptions);
  const done = new Set(changed);
  return { changed, unchanged: all.filter((value) => !done.has(value)), transactions };
}

async function toAccount(context: Context, input: string): Promise<string> {
  const address = await toAddress(context, input);
  if (address === ZeroAddress) throw new NamesteadError("The zero address cannot have a role.");
  return address;
}

function toReservable(input: string): string {
  const name = parseName(input);
  const { label, parent } = splitName(name);
  if (isHashedLabel(label)) throw new InvalidNameError(input, "a reservation needs its plain label");
  if (parent === "") throw new InvalidNameError(input, `write the whole name, as in ${name}.corp`);
  return name;
}

/** The inputs in normal form, each once. Every one that is wrong is named in one error. */
async function parseEach(
  inputs: OneOrMany,
  parse: (input: string) => string | Promise<string>,
): Promise<string[]> {
  const results = await Promise.allSettled([inputs].flat().map(async (input) => parse(input)));
  const errors: unknown[] = results.flatMap((result) =>
    result.status === "rejected" ? [result.reason] : [],
  );
  if (errors.length === 1) throw errors[0];
  if (errors.length > 1) {
    const reasons = [...new Set(errors.map((error) => `\n  ${messageOf(error)}`))].join("");
    throw new NamesteadError(
      `The list has ${count(errors.length, "problem")}, so nothing was sent:${reasons}`,
    );
  }
  return [...new Set(results.flatMap((result) => (result.status === "fulfilled" ? result.value : [])))];
}
