import { getAddress, type Signer } from "ethers";
import type { Manifest } from "../../chain/manifest";
import { readLimits } from "../../chain/send/batches";
import { awaitEarlierRun } from "../../chain/send/earlier-run";
import type { SendOptions } from "../../chain/send/options";
import { type Sent, sendStages } from "../../chain/send/pipeline";
import { createContext } from "../../client/context";
import { NO_VALUE } from "../../client/records/fields";
import { count } from "../../plural";
import { type Action, actionOf, type Change, findChanges } from "../plan/changes";
import { checkChanges } from "../plan/checks";
import { findLeftovers, type Leftovers } from "../plan/leftovers";
import { readRights } from "../plan/rights";
import { problemsIn, type ReadOptions, readNameFile } from "../read/name-file";
import { NameFileError } from "../read/problems";
import { schedule } from "./stages";

export interface ApplyOptions extends SendOptions, ReadOptions {
  /** Checks and plans, and sends nothing. */
  dryRun?: boolean;
  /** Passes over the rows that the signer may not apply, with a notice for each. */
  skipRefused?: boolean;
}

/** A row in normal form, and what is done about it. */
export interface PlannedRow {
  name: string;
  action: Action;
  /** Who owns the name afterwards. */
  owner: string;
  /** The records that the row gives. Null is one that it deletes. */
  records: Record<string, string | null>;
  /** The columns in which the chain differs. */
  changes: string[];
}

export interface Applied extends Sent {
  dryRun: boolean;
  counts: Record<Action, number>;
  rows: PlannedRow[];
  leftovers: Leftovers;
}

/** Throws for what is wrong with a file on any chain, or on one that has none of its names. */
export async function checkNameFile(path: string, options?: ReadOptions, names?: "all new"): Promise<void> {
  const file = await readNameFile(path, options);
  const problems = problemsIn(
    file,
    names ? file.rows.map((row) => ({ row, isNew: true, writes: row.records })) : [],
  );
  if (problems.length > 0) throw new NameFileError(path, problems);
}

/**
 * Makes the chain match a name file. Throws a `NameFileError`, with every problem and with
 * nothing sent, when the file is wrong or the signer lacks a right.
 *
 * @example await applyNameFile("names.csv", manifest, signer, { onProgress: console.error });
 */
export async function applyNameFile(
  path: string,
  manifest: Manifest,
  signer: Signer,
  { dryRun = false, skipRefused, encoding, sheet, ...options }: ApplyOptions = {},
): Promise<Applied> {
  const { onProgress } = options;
  const file = await readNameFile(path, { encoding, sheet });
  for (const warning of file.warnings) onProgress?.(warning);

  const context = createContext(manifest, signer, options);
  const sender = await context.sender();
  const me = sender.address.toLowerCase();
  if (!dryRun) await awaitEarlierRun(sender, options);

  onProgress?.(`Comparing ${count(file.rows.length, "name")} with the chain`);
  let changes = await findChanges(context, file.rows, me);
  const [rights, limits] = await Promise.all([readRights(context, changes, me), readLimits(sender)]);
  let refusals = await checkChanges(context, changes, rights, limits);
  // A row that is passed over can be the parent that others need.
  while (skipRefused && refusals.length > 0) {
    for (const { line, message } of refusals)
      onProgress?.(`Passing over line ${line} of ${path}: ${message}`);
    const names = new Set(refusals.map(({ name }) => name));
    changes = changes.filter(({ row }) => !names.has(row.name));
    refusals = await checkChanges(context, changes, rights, limits);
  }
  const problems = problemsIn(file, changes).concat(refusals.map(({ name: _, ...problem }) => problem));
  if (problems.length > 0) throw new NameFileError(path, problems);

  const { stages, unlabelled } = schedule(context, changes, rights, limits);
  if (unlabelled.length > 0) {
    onProgress?.(
      `The index cannot learn the labels of ${count(unlabelled.length, "new name")}, such as ${unlabelled[0]}: the owner of the parent has not made the BatchRegistrar an operator.`,
    );
  }
  // Said before sending, since a run that resumes no longer sees these names as new.
  const leftovers = await findLeftovers(context, changes);
  const [first] = leftovers.subnames;
  if (first)
    onProgress?.(
      `Earlier owners left ${count(leftovers.subnames.length, "subname")}, such as ${first.name}.`,
    );
  const sent = await sendStages(sender, dryRun ? [] : stages, limits, options);

  const rows = changes.map(describe);
  const counts = { create: 0, update: 0, unchanged: 0 };
  for (const { action } of rows) counts[action]++;
  return { dryRun, counts, ...sent, rows, leftovers };
}

function describe(change: Change): PlannedRow {
  const { row, owner, now, writes, terms } = change;
  // Sorted, so that the order of the columns makes no difference.
  const records = row.records.toSorted((a, b) => (a.field.key < b.field.key ? -1 : 1));
  return {
    name: row.name,
    action: actionOf(change),
    owner: (owner === now.owner && terms?.owner) || getAddress(owner),
    records: Object.fromEntries(
      records.map(({ field, stored }) => [field.key, stored === NO_VALUE ? null : field.format(stored)]),
    ),
    changes: [...(owner === now.owner ? [] : ["owner"]), ...writes.map(({ field }) => field.key).sort()],
  };
}
