import { id, ZeroAddress, ZeroHash } from "ethers";
import { COIN_TYPE_DEFAULT, isEvmCoinType } from "../../names/coin-types";
import type { Context } from "../context";
import { behindLink } from "../record-resolver";
import { NO_VALUE, type RecordField } from "../records/fields";
import { findInherited } from "./own-addresses";
import { readMany } from "./read-many";

type Getter = "owner" | "resolver" | "ttl" | "recordExists";

/** The address in a getter's answer, in lowercase. */
export const addressIn = (word: string | undefined = ZeroHash): string => `0x${word.slice(-40)}`;

/** What one of a registry's getters says of each node, as 32-byte words. */
export function askRegistry(
  context: Context,
  getter: Getter,
  nodes: readonly string[],
  registry: string = context.manifest.contracts.ENSRegistry.address,
): Promise<string[]> {
  const selector = id(`${getter}(bytes32)`).slice(0, 10);
  return readMany(
    context,
    nodes.map((node) => ({ to: registry, data: selector + node.slice(2) })),
  );
}

/** A name's entry in the registry. Addresses are in lowercase, and zero stands for none. */
export interface Holding {
  owner: string;
  /** For a linked name, the one that holds its own records. */
  resolver: string;
  isLinked?: boolean;
}

export const FREE: Holding = { owner: ZeroAddress, resolver: ZeroAddress };

/** The entries of those nodes that have an owner. */
export async function readHoldings(
  context: Context,
  nodes: readonly string[],
): Promise<Map<string, Holding>> {
  const owners = await askRegistry(context, "owner", nodes);
  const held = nodes.flatMap((node, index) =>
    owners[index] === ZeroHash ? [] : { node, owner: owners[index] },
  );
  const resolvers = await askRegistry(
    context,
    "resolver",
    held.map(({ node }) => node),
  );
  const links = context.manifest.contracts.LinkResolver?.address.toLowerCase();
  const holdings = new Map<string, Holding>();
  for (const [index, { node, owner }] of held.entries()) {
    const holding: Holding = { owner: addressIn(owner), resolver: addressIn(resolvers[index]) };
    if (holding.resolver === links) {
      holding.resolver = (await behindLink(context, node, links)).toLowerCase();
      holding.isLinked = true;
    }
    holdings.set(node, holding);
  }
  return holdings;
}

export const publicResolverOf = ({ manifest }: Context): string =>
  manifest.contracts.PublicResolver.address.toLowerCase();

export interface RecordQuery {
  resolver: string;
  node: string;
  field: RecordField;
  /** Saves a read, for a name that is known to have no default address. */
  lacksDefault?: boolean;
}

/** The stored form of each record. What a resolver cannot answer counts as not set, as does an address that is only the default one. */
export async function readRecords(context: Context, queries: readonly RecordQuery[]): Promise<string[]> {
  // The node is every getter's first argument, so a call is encoded once for each field and then filled in.
  const templates = new Map<RecordField, string>();
  const ours = publicResolverOf(context);
  const reads = queries.map(({ resolver, node, field }) => {
    const template = templates.get(field) ?? field.readCall(ZeroHash);
    templates.set(field, template);
    const data = template.slice(0, 10) + node.slice(2) + template.slice(74);
    return { to: resolver, data, mayFail: resolver !== ours };
  });

  const answers = await readMany(context, reads);
  const stored = queries.map(({ field }, index) => {
    try {
      return field.decode(answers[index] ?? "0x");
    } catch {
      return NO_VALUE;
    }
  });

  const doubtful = queries.flatMap(({ resolver, node, field: { coinType }, lacksDefault }, index) => {
    const canInherit = coinType !== undefined && coinType !== COIN_TYPE_DEFAULT && isEvmCoinType(coinType);
    return canInherit && !lacksDefault && stored[index] !== NO_VALUE
      ? { resolver, node, coinType, index }
      : [];
  });
  const inherited = await findInherited(context, doubtful);
  for (const [position, { index }] of doubtful.entries()) if (inherited[position]) stored[index] = NO_VALUE;
  return stored;
}
