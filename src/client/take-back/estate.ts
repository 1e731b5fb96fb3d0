import { id, ZeroAddress } from "ethers";
import type { Context } from "../context";
import { RECORD_EVENTS } from "../records/events";
import { type Delegation, readDelegations } from "../survey/delegations";
import { type Holding, publicResolverOf } from "../survey/holdings";
import { publicResolverLogs, readLogsAbout } from "../survey/logs-about";
import { readSubnames, type Subname, stands, withAncestors } from "../survey/subnames";
import type { Goal } from "./goal";

const VERSION_CHANGED = id("VersionChanged(bytes32,uint64)");

/** A name, with all that hangs on it and has to go. */
export interface Estate extends Holding {
  /** Those that stand or have records, and the empty ones above them. Parents come first. */
  subnames: Subname[];
  /** The nodes that have records in the PublicResolver, whether or not they point to it. */
  withRecords: Set<string>;
  delegations: Delegation[];
}

export async function readEstate(context: Context, { node, heir, keeps }: Goal): Promise<Estate> {
  const [owner, resolver, subnames] = await Promise.all([
    context.registry.owner(node),
    context.registry.resolver(node),
    keeps ? [] : readSubnames(context, [node]),
  ]);
  const nodes = [...(heir === undefined ? [] : [node]), ...subnames.map((subname) => subname.node)];
  const [withRecords, delegations] = await Promise.all([
    findRecords(context, keeps ? [] : nodes),
    readDelegations(context, nodes),
  ]);
  return {
    owner: owner.toLowerCase(),
    resolver: resolver.toLowerCase(),
    subnames: withAncestors(subnames, (subname) => stands(subname) || withRecords.has(subname.node)),
    withRecords,
    delegations,
  };
}

/** A resolver cannot list a name's records. There may be some if one was written since they were last cleared. */
async function findRecords(context: Context, nodes: readonly string[]): Promise<Set<string>> {
  const events = [...RECORD_EVENTS, VERSION_CHANGED];
  const found = new Set<string>();
  for (const { topics } of await readLogsAbout(context, publicResolverLogs(context), events, nodes)) {
    const [event, node = ""] = topics;
    if (event === VERSION_CHANGED) found.delete(node);
    else found.add(node);
  }
  return found;
}

export const isEmpty = ({ subnames, withRecords }: Estate): boolean =>
  subnames.length + withRecords.size === 0;

export function meetsGoal(context: Context, estate: Estate, { heir, keeps }: Goal): boolean {
  if (heir === undefined) return isEmpty(estate);
  if (estate.owner !== heir) return false;
  return keeps || (isEmpty(estate) && [ZeroAddress, resolverFor(context, heir)].includes(estate.resolver));
}

/** The resolver of a name that starts afresh with `heir`. */
export const resolverFor = (context: Context, heir: string): string =>
  heir === ZeroAddress ? ZeroAddress : publicResolverOf(context);
