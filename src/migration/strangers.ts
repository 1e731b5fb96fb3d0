import { getAddress, id, ZeroAddress } from "ethers";
import { type Log, streamLogs } from "../chain/logs";
import { readRegistrarAdmin } from "../chain/managed";
import type { Context } from "../client/context";
import { NEW_OWNER, readRegistries } from "../client/survey/assigned-nodes";
import { addressIn, askRegistry } from "../client/survey/holdings";
import { learnNames } from "../client/survey/known-labels";
import { namehash } from "../names/hash";
import type { Tables } from "../scratch/table";
import { type Commons, Provenance, type Write } from "./provenance";

const TRANSFER = id("Transfer(bytes32,address)");
const UPDATES = [id("NewResolver(bytes32,address)"), id("NewTTL(bytes32,uint64)")];
const CLOSED = id("FallbackClosed()");

/** A name that stands beneath someone else's, and that came there through an old registry. */
export interface StrangersName {
  node: string;
  name: string;
  /** How it came about, and whether closing the fallback would end it. */
  finding: string;
  /** Who can remove it, and how. */
  fix: string;
}

export interface Strangers {
  /** Those that have an owner or a resolver, parents first. */
  standing: StrangersName[];
  /** The nodes of those, and of the ones that are gone. */
  nodes: Set<string>;
}

/** Finds strangers' names at any depth, from the logs of both registries. `words` are guesses at labels. */
export async function findStrangers(
  context: Context,
  tables: Tables,
  words?: readonly string[],
): Promise<Strangers> {
  const provenance = await replay(context, tables);
  const intrusions = provenance.intrusions();
  const nodes = [...intrusions.keys()];
  const [owners, resolvers, records, parentOwners] = await Promise.all([
    askRegistry(context, "owner", nodes),
    askRegistry(context, "resolver", nodes),
    askRegistry(context, "recordExists", nodes),
    askRegistry(
      context,
      "owner",
      [...intrusions.values()].map(({ beneath }) => beneath),
    ),
  ]);
  const stands = (index: number): boolean =>
    [owners[index], resolvers[index]].some((word) => addressIn(word) !== ZeroAddress);
  if (!nodes.some((_, index) => stands(index))) return { standing: [], nodes: new Set(nodes) };

  const nameOf = await learnNames(context, provenance.tree, words, tables);
  const standing = [...intrusions].flatMap(([node, { by, beneath }], index) => {
    if (!stands(index)) return [];
    const [name, above, owner] = [nameOf(node), nameOf(beneath), addressIn(parentOwners[index])];
    const fate =
      Number(records[index]) === 1
        ? "It has reached the new registry, so it outlasts the fallback"
        : "It is never copied";
    const remover = owner === ZeroAddress ? "The owner of a name above it" : `The owner of ${above}`;
    return {
      node,
      name,
      finding: `${getAddress(by)} put it beneath ${above} through the old registry, and does not own that name here. ${fate}`,
      // A shell would take a labelhash's brackets for a pattern.
      fix: `${remover} can remove it: namestead delete '${name}'`,
    };
  });
  return { standing, nodes: new Set(nodes) };
}

async function replay(context: Context, tables: Tables): Promise<Provenance> {
  const registries = (await readRegistries(context))
    .flatMap(({ address }) => address)
    .map((address) => address.toLowerCase());
  const provenance = new Provenance(registries.length, await readCommons(context), tables);
  // One query for all the registries, so that their logs come in the order of the chain.
  const topics = [[NEW_OWNER, TRANSFER, ...UPDATES, CLOSED]];
  for await (const log of streamLogs(context.rpc, { address: registries, topics, fromBlock: 0 }))
    provenance.apply(writeIn(log, registries));
  return provenance;
}

/** The write that a log of one of `registries`, which are in lowercase and oldest first, tells of. */
export function writeIn({ address, topics, data, blockNumber: block }: Log, registries: string[]): Write {
  const [event, node = "", labelhash = ""] = topics;
  const at = { registry: registries.indexOf(address.toLowerCase()), block };
  // A registry says that a name which it holds itself has no owner.
  const owner = addressIn(data) === address.toLowerCase() ? ZeroAddress : addressIn(data);
  if (event === NEW_OWNER) return { ...at, kind: "assign", parent: node, labelhash, owner };
  if (event === TRANSFER) return { ...at, kind: "transfer", node, owner };
  return event === CLOSED ? { ...at, kind: "close" } : { ...at, kind: "update", node };
}

/** The deployment takes these names over, and their old holders go on serving users until the fallback is closed. */
async function readCommons({ manifest, rpc }: Context): Promise<Commons> {
  const managedRegistrars = new Set<string>();
  const retired = manifest.retired?.filter(({ registrar }) => registrar) ?? [];
  for (const { address } of [...Object.values(manifest.registrars), ...retired])
    if (await readRegistrarAdmin(rpc, address)) managedRegistrars.add(address.toLowerCase());
  const names = ["", "reverse", "addr.reverse", ...Object.keys(manifest.registrars)];
  return { nodes: new Set(names.map(namehash)), managedRegistrars };
}
