import { getAddress, ZeroAddress, ZeroHash } from "ethers";
import { chunksOf } from "../../chunks";
import type { Context } from "../../client/context";
import { type FindRegistrants, readRegistrants, readTerms } from "../../client/eth/status";
import type { NameStatus } from "../../client/eth/tenure";
import { showTime } from "../../client/eth/units";
import { askRegistry, publicResolverOf } from "../../client/survey/holdings";
import { isHashedLabel, splitName } from "../../names/hash";
import { whyBeyondLimits } from "../../names/limits";
import { count } from "../../plural";
import type { DiskList } from "../../scratch/disk-list";
import type { Scratch } from "../../scratch/scratch";
import { type HeldName, readHeldNames } from "./held-names";
import { readMentions } from "./keys";
import { type NameRecords, readAllRecords } from "./records";

/** A row of a name file, by column. */
export type Entry = { name: string; owner: string } & Record<string, string>;

export interface Exported {
  /** Each name follows its parent, and siblings are sorted. */
  entries: DiskList<Entry>;
  /** The names in `entries` whose own label is written as `[labelhash]`. */
  unknownLabels: DiskList<string>;
  /** What the chain has and `entries` does not. */
  leftOut: DiskList<{ name: string; what: string }>;
  /** The number of reverse records, which are left out because only its own account can set each. */
  reverseRecords: number;
}

/** Every name but the deployment's own, with its owner and records. `words` are guesses at labels. */
export async function exportNames(
  context: Context,
  scratch: Scratch,
  words: readonly string[] = [],
): Promise<Exported> {
  const { names, resolvers, reverseRecords, beyondLimits } = await readHeldNames(context, scratch, words);
  const mentionsOf = await readMentions(context, resolvers, scratch);
  const exported: Exported = {
    entries: scratch.list(),
    unknownLabels: scratch.list(),
    leftOut: scratch.list(),
    reverseRecords,
  };
  if (beyondLimits) {
    const { first, others } = beyondLimits;
    const more = others > 0 ? `, and ${count(others, "other name")} beyond the limits` : "";
    exported.leftOut.push({ name: first, what: `the whole name, as ${whyBeyondLimits(first)}${more}` });
  }

  // One pass over the registrar's logs serves every chunk that has a name in its grace period.
  let registrants: ReturnType<FindRegistrants> | undefined;
  const findRegistrants: FindRegistrants = () => (registrants ??= readRegistrants(context, scratch));

  for (const chunk of chunksOf(names)) {
    const [records, ttls, terms] = await Promise.all([
      readAllRecords(context, chunk, mentionsOf),
      askRegistry(
        context,
        "ttl",
        chunk.map(({ node }) => node),
      ),
      readTerms(
        context,
        chunk.map(({ name }) => name),
        findRegistrants,
      ),
    ]);
    for (const [index, held] of chunk.entries()) {
      const found = { records: records.get(held.node), status: terms.get(held.name), ttl: ttls[index] };
      addName(context, exported, { ...held, ...found });
    }
  }
  return exported;
}

interface SurveyedName extends HeldName {
  records?: NameRecords;
  status?: NameStatus;
  ttl?: string;
}

function addName(context: Context, exported: Exported, surveyed: SurveyedName): void {
  const { name, owner, resolver, gap, records, status, ttl } = surveyed;
  const leaveOut = (what: string): void => exported.leftOut.push({ name, what });
  if (status?.lapsedName) {
    leaveOut(`the whole name, as ${status.lapsedName === name ? "it" : status.lapsedName} has lapsed`);
    return;
  }
  if (gap) {
    leaveOut(`the whole name, which cannot be created again while ${gap} has no owner`);
    return;
  }
  const { label, parent } = splitName(name);
  exported.entries.push({
    name: parent === "" ? `${name}.` : name,
    owner: status?.owner ?? getAddress(owner),
    ...records?.cells,
  });

  if (isHashedLabel(label)) exported.unknownLabels.push(name);
  for (const what of [...(records?.unwritable ?? []), ...termsIn(status)]) leaveOut(what);
  if (ttl !== ZeroHash) leaveOut("its TTL");
  if (![ZeroAddress, publicResolverOf(context)].includes(resolver))
    leaveOut(`its choice of the resolver ${getAddress(resolver)}, whose records are included`);
}

/** A name file has no column for these. */
function termsIn(status: NameStatus | undefined): string[] {
  if (!status) return [];
  const { expiry, wrapped, fuses, owner, manager } = status;
  return [
    ...(expiry === null ? [] : [`its expiry, ${showTime(expiry)}`]),
    ...(wrapped ? [`that it is wrapped${fuses.length > 0 ? `, with ${fuses.join(", ")}` : ""}`] : []),
    ...(manager === owner ? [] : [`its manager, ${manager}`]),
  ];
}
