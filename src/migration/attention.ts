import { getAddress, id, ZeroAddress } from "ethers";
import { readLogs } from "../chain/logs";
import { readCode } from "../chain/rpc";
import type { Context } from "../client/context";
import { addressIn, publicResolverOf } from "../client/survey/holdings";
import { ADDR_REVERSE, learnNames } from "../client/survey/known-labels";
import { readMany } from "../client/survey/read-many";
import { groupBy } from "../group-by";
import { ancestorsOf, namehash } from "../names/hash";
import { SERVICE_NAMES } from "../names/service-names";
import { count } from "../plural";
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
  words?: readonly string[],
): Promise<Attention[]> {
  const nameOf = await learnNames(context, tree, words);
  const takenOver = new Set(
    ["addr.reverse", ...Object.keys(SERVICE_NAMES), ...Object.keys(context.manifest.registrars)]
      .flatMap((name) => [name, ...ancestorsOf(name)])
      .map(namehash),
  );
  // Whoever holds a reverse record, its account can claim it again from the new reverse registrar.
  const others = names.filter(({ node, parent }) => !takenOver.has(node) && parent !== ADDR_REVERSE);

  return [
    ...strangers.map(({ name, finding, fix }) => ({
      kind: "stranger" as const,
      subject: name,
      message: `${finding}. ${fix}`,
    })),
    ...others.flatMap((name) => difference(name, nameOf)),
    ...(await contractOwners(context, others, nameOf)),
    ...oldResolvers(context, others),
    ...(await lostOperators(context, oldRegistry)),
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
  { rpc }: Context,
  names: readonly Comparison[],
  nameOf: (node: string) => string,
): Promise<Attention[]> {
  const inherited = names.filter(({ old, copy = old }) => copy.owner === old.owner);
  const owners = [...new Set(inherited.map(({ old }) => old.owner))];
  const contracts = new Set<string>();
  for (let start = 0; start < owners.length; start += LOOKUPS_AT_ONCE) {
    const lookups = owners.slice(start, start + LOOKUPS_AT_ONCE).map(async (owner) => {
      // An account that delegates its code (EIP-7702) still has its key.
      if (!/^0x($|ef0100)/.test(await readCode(rpc, owner))) contracts.add(owner);
    });
    await Promise.all(lookups);
  }
  return inherited
    .filter(({ old }) => contracts.has(old.owner))
    .map(({ node, old }) => ({
      kind: "contract-owner",
      subject: nameOf(node),
      message: `It is held by the contract ${getAddress(old.owner)}, which may write only to the old registry. If that is a registrar, replace it with "deploy --tld"; else have the parent's owner reassign the name.`,
    }));
}

function oldResolvers(context: Context, names: readonly Comparison[]): Attention[] {
  const inherited = names.filter(
    ({ old, copy = old }) =>
      copy.resolver === old.resolver && ![ZeroAddress, publicResolverOf(context)].includes(old.resolver),
  );
  return [...groupBy(inherited, ({ old }) => old.resolver)].map(([resolver, users]) => ({
    kind: "old-resolver",
    subject: getAddress(resolver),
    message: `This resolver goes on answering for ${count(users.length, "name")}, but may ask the old registry who can write. A name that changes hands should move to the new resolver.`,
  }));
}

async function lostOperators(context: Context, oldRegistry: string): Promise<Attention[]> {
  const logs = await readLogs(context.rpc, {
    address: oldRegistry,
    topics: [APPROVAL_FOR_ALL],
    fromBlock: 0,
  });
  const latest = new Map(logs.map((log) => [log.topics.join(), log]));
  const pairs = [...latest.values()]
    .filter(({ data }) => Number(data) === 1)
    .map(({ topics }) => [getAddress(addressIn(topics[1])), getAddress(addressIn(topics[2]))] as const);

  const to = context.manifest.contracts.ENSRegistry.address;
  const renewed = await readMany(
    context,
    pairs.map((pair) => ({
      to,
      data: context.registry.interface.encodeFunctionData("isApprovedForAll", [...pair]),
    })),
  );
  return pairs
    .filter((_, index) => Number(renewed[index]) === 0)
    .map(([owner, operator]) => ({
      kind: "operator",
      subject: operator,
      message: `It is an operator of ${owner} in the old registry only. That owner must approve it again.`,
    }));
}
