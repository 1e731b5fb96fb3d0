import { getAddress, ZeroAddress } from "ethers";
import { type Manifest, registrarOf } from "../../chain/manifest";
import { readCode } from "../../chain/rpc";
import { fits, type Limits } from "../../chain/send/batches";
import type { Context } from "../../client/context";
import { publicResolverOf } from "../../client/survey/holdings";
import { count } from "../../plural";
import type { Problem } from "../read/problems";
import type { Change } from "./changes";
import { registrationCost, writeCost } from "./gas-forecasts";
import type { Rights } from "./rights";
import { whyTermsRefuse } from "./terms";

/** The registrar through which this name is created, if its parent is with one. */
export function registrarFor(manifest: Manifest, { parent }: Change): string | undefined {
  const address = registrarOf(manifest, parent.name)?.address;
  return address?.toLowerCase() === parent.owner ? address : undefined;
}

/** A problem, with the name of its row. */
export interface Refusal extends Problem {
  name: string;
}

/** Every reason why the signer could not make these changes. */
export async function checkChanges(
  context: Context,
  changes: readonly Change[],
  rights: Rights,
  limits: Limits,
): Promise<Refusal[]> {
  const created = new Set(changes.filter(({ isNew }) => isNew).map(({ row }) => row.name));
  const parents = new Set(changes.map(({ parent }) => parent.name));
  const problems: Refusal[] = [];

  for (const change of changes) {
    const { row, isNew, parent, label, writes } = change;
    let message = whyTermsRefuse(context.manifest, change, rights.signer);
    if (!isNew) message ??= await whyNotUpdate(context, change, rights);
    else if (parent.name === "" && !row.isAbsolute && !parents.has(row.name)) {
      const [tld = "test"] = Object.keys(context.manifest.registrars);
      message = `${row.name} has no parent, as ${row.name}.${tld} has. For a top-level name, write "${row.name}." with a final dot.`;
    } else if (!created.has(parent.name)) message ??= whyNotCreate(context.manifest, change, rights);

    if (isNew && !fits(registrationCost(label, []), limits.item))
      message ??= `A block of ${limits.blockGas} gas is too small to create a name. Raise the chain's gas limit.`;
    if (message) problems.push({ name: row.name, line: row.line, column: "name", message });

    for (const { line, field, stored } of writes.filter((write) => !fits(writeCost(write), limits.item))) {
      const size = count(stored.length / 2 - 1, "byte");
      const message = `A value of ${size} is more than one transaction can store on this chain. Shorten it.`;
      problems.push({ name: row.name, line, column: field.key, message });
    }
  }
  return problems;
}

function whyNotCreate(
  manifest: Manifest,
  change: Change,
  { signer, actsFor, refused }: Rights,
): string | undefined {
  const { row, parent } = change;
  if (registrarFor(manifest, change)) return refused.get(row.name);
  if (actsFor.has(parent.owner)) return undefined;

  const title = parent.name || "the root";
  if (parent.owner === ZeroAddress)
    return `${title}, the parent of ${row.name}, is not registered. Add a row for it.`;
  return `${title} is owned by ${getAddress(parent.owner)}, and ${getAddress(signer)} may not create ${row.name} beneath it.`;
}

/** Owning a name above gives the power to take this one back, but a row in a file is too little to do so. */
async function whyNotUpdate(context: Context, change: Change, rights: Rights): Promise<string | undefined> {
  const { row, now, owner, writes, terms } = change;
  const isManaged = terms && terms.owner !== terms.manager;
  const refusal = (what: string): string =>
    `${row.name} is ${isManaged ? "managed" : "owned"} by ${getAddress(now.owner)}, and ${getAddress(rights.signer)} may not ${what}.`;

  const actsForOwner = rights.actsFor.has(now.owner);
  if (owner !== now.owner && !actsForOwner) return refusal("change its owner");
  if (writes.length === 0) return undefined;

  if (![ZeroAddress, publicResolverOf(context)].includes(now.resolver)) {
    const reason = await whyResolverRefuses(context, change);
    if (!reason) return undefined;
    if (!actsForOwner) return refusal("write its records");
    return `The resolver of ${row.name}, ${getAddress(now.resolver)}, ${reason}. To change resolvers, run "namestead set ${row.name} --resolver resolver".`;
  }
  // An operator who is to own the name takes it first, and may then write it.
  if (now.owner !== rights.signer && owner !== rights.signer && !rights.writable.has(change))
    return refusal(
      `write its records${actsForOwner ? ": it is an operator in the registry, but not in the resolver" : ""}`,
    );
  return now.resolver === ZeroAddress && !actsForOwner
    ? refusal("give it the resolver that it lacks")
    : undefined;
}

/** Another resolver has its own rules, so each write is tried. */
async function whyResolverRefuses(
  context: Context,
  { now, node, writes }: Change,
): Promise<string | undefined> {
  if ((await readCode(context.rpc, now.resolver)) === "0x") return "is not a contract";
  const sender = await context.sender();
  for (const { field, stored } of writes) {
    const reason = await sender.rehearse({ to: now.resolver, data: field.writeCall(node, stored) });
    if (reason !== undefined) return `refuses to set ${field.key} (${reason})`;
  }
  return undefined;
}
