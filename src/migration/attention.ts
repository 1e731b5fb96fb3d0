import { getAddress, id, ZeroAddress } from "ethers";
import { streamLogs } from "../chain/logs";
import { readCode } from "../chain/rpc";
import { chunksOf } from "../chunks";
import type { Context } from "../client/context";
import { addressIn, publicResolverOf } from "../client/survey/holdings";
import { ADDR_REVERSE, learnNames } from "../client/survey/known-labels";
import { readMany } from "../client/survey/read-many";
import { ancestorsOf, namehash } from "../names/hash";
import { SERVICE_NAMES } from "../names/service-names";
import { count } from "../plural";
import type { Table, Tables } from "../scratch/table";
import { type Comparison, FIELDS, type Survey } from "./compare";

const APPROVAL_FOR_ALL = id("ApprovalForAll(address,address,bool)");
const LOOKUPS_AT_ONCE = 16;

/** Something that copying cannot settle. */
export interface Attention {
  kind: "stranger" | "differs" | "contract-owner" | "old-resolver" | "operator";
  /** The name, or the address of the resolver or operator. */
  subject: string;
  message: string;
}

/** What needs a person: before the fallback is closed, or soon after. */
export async function findAttention(
  context: Context,
  oldRegistry: string,
  { tree, names, strangers }: Survey,
  tables: Tables,
  words?: readonly string[],
): Promise<Attention[]> {
  const nameOf = await learnNames(context, tree, words, tables);
  const takenOver = new Set(
    ["addr.reverse", ...Object.keys(SERVICE_NAMES), ...Object.keys(context.manifest.registrars)]
      .flatMap((name) => [name, ...ancestorsOf(name)])
      .map(namehash),
  );
  function* others(): Generator<Comparison> {
    // Whoever holds a reverse record, its account can claim it again from the new reverse registrar.
    for (const name of names) if (!takenOver.has(name.node) && name.parent !== ADDR_REVERSE) yield name;
  }

  const differences: Attention[] = [];
  for (const name of others()) differences.push(...difference(name, nameOf));
  return [
    ...strangers.map(({ name, finding, fix }) => ({
      kind: "stranger" as const,
      subject: name,
      message: `${finding}. ${fix}`,
    })),
    ...differences,
    ...(await contractOwners(context, others(), nameOf, tables)),
    ...oldResolvers(context, others()),
    ...(await lostOperators(context, oldRegistry, tables)),
  ];
}

function difference({ node, old, copy }: Comparison, nameOf: (node: string) => string): Attention[] {
  const show = (value: string): string => (value.startsWith("0x") ? getAddress(value) : value);
  const parts = FIELDS.flatMap((field) =>
    copy && copy[field] !== old[field] ? `${field} ${show(copy[field])} (old: ${show(old[field])})` : [],
  );
  if (parts.length === 0) return [];
  const message = `The registries differ, and the new one counts: ${parts.join(", ")}.`;
  return [{ kind: "differs", subject: nameOf(node), message }];
}

async function contractOwners(
  context: Context,
  names: Iterable<Comparison>,
  nameOf: (node: string) => string,
  tables: Tables,
): Promise<Attention[]> {
  const isContract = tables.table<boolean>();
  const found: Attention[] = [];
  for (const chunk of chunksOf(names)) {
    const inherited = chunk.filter(({ old, copy = old }) => copy.owner === old.owner);
    await noteContracts(context, new Set(inherited.map(({ old }) => old.owner)), isContract);
    for (const { node, old } of inherited.filter(({ old }) => isContract.get(old.owner))) {
      found.push({
        kind: "contract-owner",
        subject: nameOf(node),
        message: `It is held by the contract ${getAddress(old.owner)}, which may write only to the old registry. If that is a registrar, replace it with "deploy --tld"; else have the parent's owner reassign the name.`,
      });
    }
  }
  return found;
}

async function noteContracts(
  { rpc }: Context,
  accounts: Set<string>,
  isContract: Table<boolean>,
): Promise<void> {
  const unknown = [...accounts].filter((account) => !isContract.has(account));
  for (const some of chunksOf(unknown, LOOKUPS_AT_ONCE)) {
    const codes = await Promise.all(some.map((account) => readCode(rpc, account)));
    // An account that delegates its code (EIP-7702) still has its key.
    for (const [index, account] of some.entries())
      isContract.set(account, !/^0x($|ef0100)/.test(codes[index] ?? "0x"));
  }
}

function oldResolvers(context: Context, names: Iterable<Comparison>): Attention[] {
  const harmless = [ZeroAddress, publicResolverOf(context)];
  const users = new Map<string, number>();
  for (const { old, copy = old } of names) {
    if (copy.resolver === old.resolver && !harmless.includes(old.resolver))
      users.set(old.resolver, (users.get(old.resolver) ?? 0) + 1);
  }
  return [...users].map(([resolver, total]) => ({
    kind: "old-resolver",
    subject: getAddress(resolver),
    message: `This resolver goes on answering for ${count(total, "name")}, but may ask the old registry who can write. A name that changes hands should move to the new resolver.`,
  }));
}

async function lostOperators(context: Context, oldRegistry: string, tables: Tables): Promise<Attention[]> {
  const latest = tables.table<{ pair: [owner: string, operator: string]; isApproved: boolean }>();
  const filter = { address: oldRegistry, topics: [APPROVAL_FOR_ALL], fromBlock: 0 };
  for await (const { topics, data } of streamLogs(context.rpc, filter)) {
    const [, owner, operator] = topics;
    latest.set(topics.join(), {
      pair: [addressIn(owner), addressIn(operator)],
      isApproved: Number(data) === 1,
    });
  }

  const to = context.manifest.contracts.ENSRegistry.address;
  const found: Attention[] = [];
  for (const chunk of chunksOf(latest)) {
    const pairs = chunk.flatMap(([, { pair, isApproved }]) => (isApproved ? [pair] : []));
    const renewed = await readMany(
      context,
      pairs.map((pair) => ({
        to,
        data: context.registry.interface.encodeFunctionData("isApprovedForAll", pair),
      })),
    );
    for (const [owner, operator] of pairs.filter((_, index) => Number(renewed[index]) === 0)) {
      found.push({
        kind: "operator",
        subject: getAddress(operator),
        message: `It is an operator of ${getAddress(owner)} in the old registry only. That owner must approve it again.`,
      });
    }
  }
  return found;
}
