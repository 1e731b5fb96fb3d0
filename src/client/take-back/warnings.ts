import { getAddress, ZeroAddress } from "ethers";
import { ENSRegistryWithFallback__factory } from "../../chain/contracts";
import { count } from "../../plural";
import type { Context } from "../context";
import { addressIn, askRegistry, publicResolverOf } from "../survey/holdings";
import { readMany } from "../survey/read-many";
import type { Access } from "./access";
import type { Estate } from "./estate";
import type { Goal } from "./goal";
import { isOnlyInOldRegistry } from "./lineage";

const EXTENDED_RESOLVER = "0x9061b923";

type Touched = ReadonlyArray<{ name: string; node: string; resolver: string }>;

/** What taking a name back leaves behind, or does besides. */
export async function findWarnings(
  context: Context,
  goal: Goal,
  estate: Estate,
  access: Access,
  touched: Touched,
): Promise<string[]> {
  const leftovers = goal.keeps
    ? [
        `The records and subnames of ${goal.name} stay as they are, even where they point to its last owner or belong to it.`,
      ]
    : [
        ...otherResolvers(context, touched),
        ...(await wildcardAbove(context, goal, access)),
        ...(await oldOwners(context, goal, touched)),
      ];
  return [...leftovers, ...returningDelegates(goal, estate), ...copiedLinks(goal, access)];
}

function otherResolvers(context: Context, touched: Touched): string[] {
  const ours = [ZeroAddress, publicResolverOf(context)];
  const others = touched.filter(({ resolver }) => !ours.includes(resolver));
  const [first] = others;
  if (!first) return [];
  return [
    `Another resolver is unset for ${count(others.length, "name")}, such as ${getAddress(first.resolver)} for ${first.name}. What it holds stays there, and counts again only if an owner points the name back to it.`,
  ];
}

async function wildcardAbove(context: Context, { heir }: Goal, { lineage }: Access): Promise<string[]> {
  // An heir's name points to the PublicResolver, which hides a wildcard above it.
  if (heir !== undefined && heir !== ZeroAddress) return [];
  const remaining = heir === undefined ? lineage : lineage.slice(0, -1);
  const nearest = remaining.findLast(({ resolver }) => resolver !== ZeroAddress);
  if (!nearest) return [];

  const data = context.resolver.interface.encodeFunctionData("supportsInterface", [EXTENDED_RESOLVER]);
  const [answer] = await readMany(context, [{ to: nearest.resolver, data, mayFail: true }]);
  if (Number(answer) !== 1) return [];
  return [
    `${nearest.name || "The root"} has a wildcard resolver, ${getAddress(nearest.resolver)}, which answers for every free name beneath it. The deleted names resolve to whatever it says, so remove them there too.`,
  ];
}

async function oldOwners(context: Context, { name, signer }: Goal, touched: Touched): Promise<string[]> {
  const { oldRegistry, contracts } = context.manifest;
  if (!oldRegistry) return [];
  const registry = ENSRegistryWithFallback__factory.connect(contracts.ENSRegistry.address, context.rpc);
  if (await registry.fallbackClosed()) return [];

  const nodes = touched.map(({ node }) => node);
  const owners = (await askRegistry(context, "owner", nodes, oldRegistry)).map((word) => addressIn(word));
  const other = owners.find((owner) => owner !== ZeroAddress && owner !== signer);
  if (!other) return [];
  return [
    `In the old registry ${getAddress(other)} keeps its names, and can add more beneath ${name} until the fallback is closed ("namestead migrate --close").`,
  ];
}

function returningDelegates({ name, node, heir, signer, keeps }: Goal, { delegations }: Estate): string[] {
  // Emptying a name withdraws the signer's own.
  if (heir === signer && !keeps) return [];
  return delegations
    .filter((delegation) => delegation.node === node && delegation.owner === heir)
    .map(
      ({ owner, delegate }) =>
        `${getAddress(owner)} once made ${getAddress(delegate)} a delegate of ${name}, which counts again. It can end that with "namestead delegates ${name} --clear".`,
    );
}

function copiedLinks({ heir }: Goal, { way }: Access): string[] {
  return (heir === undefined ? way : way.slice(0, -1))
    .filter(isOnlyInOldRegistry)
    .map(
      ({ name, owner }) =>
        `${name} lies on the way and is only in the old registry, so it is copied to the new one, for ${getAddress(owner)}.`,
    );
}
