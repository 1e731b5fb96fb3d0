import { ZeroAddress } from "ethers";
import { ManagedRegistrar__factory } from "../../chain/contracts";
import { type CallItem, CHANGE_SLOT, FILL_SLOT } from "../../chain/send/multicall";
import { groupBy } from "../../group-by";
import type { Context } from "../context";
import type { Subnode } from "../survey/assigned-nodes";
import { FREE, type Holding } from "../survey/holdings";
import type { Subname } from "../survey/subnames";
import type { Access } from "./access";
import { type Estate, resolverFor } from "./estate";
import type { Goal } from "./goal";
import type { Link } from "./lineage";
import type { Step } from "./stages";

type Entry = Holding & { ttl?: bigint };

/**
 * Empties a name. It is taken first, so that its owner can add nothing, and stays with the signer, so that
 * a later run has every right that it needs. Only a name's holder can clear its records or reach its children,
 * so subnames are taken from the top down, and given up when all are clear.
 */
export function emptying(context: Context, goal: Goal, estate: Estate, access: Access): Step[] {
  const { signer, heir } = goal;
  const { subnames, withRecords, delegations } = estate;
  const [registry, resolver] = [registryOf(context), context.resolver.interface];
  const held = { owner: signer, resolver: ZeroAddress };

  const parents = new Set(subnames.map(({ parent }) => parent));
  const mustHold = ({ node }: { node: string }): boolean => parents.has(node) || withRecords.has(node);
  const entryOf = (subname: Subname): Entry => (mustHold(subname) ? held : FREE);
  const levels = [...groupBy(subnames, ({ level }) => level)].flatMap(([level, all]): Step[] => {
    const due = all.filter((subname) => !mustHold(subname) || subname.owner !== signer);
    if (level === 0 && heir === undefined) return reaching(context, goal, access, due, entryOf);
    return [{ to: registry, calls: due.map((subname) => assignChild(context, subname, entryOf(subname))) }];
  });

  const clearings = [...withRecords].map((node) => ({
    ...FILL_SLOT,
    data: () => resolver.encodeFunctionData("clearRecords", [node]),
  }));
  const withdrawals = delegations
    .filter(({ owner }) => owner === signer)
    .map(({ node, delegate }) => ({
      ...CHANGE_SLOT,
      data: () => resolver.encodeFunctionData("approve", [node, delegate, false]),
    }));

  return [
    ...(heir === undefined || access.target.owner === signer ? [] : seizing(context, goal, access, held)),
    ...levels,
    { to: context.manifest.contracts.PublicResolver.address, calls: [...clearings, ...withdrawals] },
    { to: registry, calls: subnames.filter(mustHold).map(({ node }) => assign(context, node, FREE)) },
  ];
}

/** Gives a name that the signer has emptied to its heir. */
export function handingOver(context: Context, { node, heir }: Goal): Step[] {
  if (heir === undefined) return [];
  const entry = { owner: heir, resolver: resolverFor(context, heir) };
  return [{ to: registryOf(context), calls: [assign(context, node, entry)] }];
}

/** Writes the name's own entry. */
export function seizing(context: Context, goal: Goal, access: Access, entry: Entry): Step[] {
  const { target, way, registrar } = access;
  if (way.length === 0) return [{ to: registryOf(context), calls: [assign(context, target.node, entry)] }];
  if (registrar && goal.keeps) return [throughRegistrar(registrar, [way], entry.owner)];
  return reaching(context, goal, { ...access, way: way.slice(0, -1) }, [target], () => entry);
}

/** Writes the entries of children of the name at the end of the way, and leaves the way as it is. */
function reaching<Child extends Subnode & { node: string }>(
  context: Context,
  goal: Goal,
  { way, registrar, token }: Access,
  children: readonly Child[],
  entryOf: (child: Child) => Entry,
): Step[] {
  const to = registryOf(context);
  const asTheirOwner = { to, calls: children.map((child) => assign(context, child.node, entryOf(child))) };
  // The children of a wrapped name have been released to the signer.
  if (token) return [asTheirOwner];
  if (!registrar) {
    const calls = children.map((child) => assignChild(context, child, entryOf(child)));
    return [{ to, calls, ...loanOf(context, goal, way) }];
  }
  const paths = children.map((child) => [...way, child]);
  return [throughRegistrar(registrar, paths, goal.signer), asTheirOwner];
}

/** A managed registrar borrows and returns the names on a path by itself. */
function throughRegistrar(registrar: string, paths: ReadonlyArray<readonly Subnode[]>, owner: string): Step {
  const abi = ManagedRegistrar__factory.createInterface();
  const calls = paths.map((path) => ({
    gas: 40_000 * path.length,
    bytes: 128 + 32 * path.length,
    data: () => abi.encodeFunctionData("takeBackSubname", [path.map(({ labelhash }) => labelhash), owner]),
  }));
  return { to: registrar, calls, oneByOne: true };
}

/** Borrows names and returns them. The whole entry is written, or one from an old registry would lose its resolver. */
function loanOf(context: Context, { signer }: Goal, links: readonly Link[]): Pick<Step, "before" | "after"> {
  const { manifest } = context;
  // A plain registry that is itself a name's owner says that there is none.
  const ownerOf = ({ owner, hasRecord }: Link): string =>
    owner === ZeroAddress && hasRecord && !manifest.oldRegistry ? registryOf(context) : owner;
  return {
    before: links.map((link) => assignChild(context, link, { ...link, owner: signer })),
    after: links.map((link) => assign(context, link.node, { ...link, owner: ownerOf(link) })),
  };
}

const registryOf = ({ manifest }: Context): string => manifest.contracts.ENSRegistry.address;

const assign = ({ registry }: Context, node: string, { owner, resolver, ttl = 0n }: Entry): CallItem => ({
  gas: 20_000,
  bytes: 224,
  data: () => registry.interface.encodeFunctionData("setRecord", [node, owner, resolver, ttl]),
});

const assignChild = (
  { registry }: Context,
  { parent, labelhash }: Subnode,
  { owner, resolver, ttl = 0n }: Entry,
): CallItem => ({
  gas: 24_000,
  bytes: 256,
  data: () =>
    registry.interface.encodeFunctionData("setSubnodeRecord", [parent, labelhash, owner, resolver, ttl]),
});
