import type { ContractRunner } from "ethers";
import { ENSRegistryWithFallback__factory } from "../chain/contracts";
import type { Manifest } from "../chain/manifest";
import { awaitEarlierRun } from "../chain/send/earlier-run";
import type { SendOptions } from "../chain/send/options";
import type { Sent } from "../chain/send/pipeline";
import { createContext, send } from "../client/context";
import { NamesteadError } from "../errors";
import { count } from "../plural";
import { type Scratch, withScratch } from "../scratch/scratch";
import { type Attention, findAttention } from "./attention";
import { type Comparison, compareRegistries, FIELDS, type Survey } from "./compare";
import { copyNames } from "./copy";

export interface MigrateOptions extends SendOptions {
  /** Compares and reports, and sends nothing. A provider is enough for it. */
  dryRun?: boolean;
  /** Ends the fallback for good, instead of copying. */
  close?: boolean;
  /** Closes although strangers' names stand. Those that have reached the new registry stay. */
  acceptStrangers?: boolean;
  /** Guesses at labels, to make the report readable. */
  words?: readonly string[];
}

/** What a run did, and how the registries compare at its end. */
export interface Migration extends Sent {
  dryRun: boolean;
  /** The names in the old registry, but for strangers'. Each is matching, different or uncopied. */
  found: number;
  matching: number;
  /** Those for which the new registry keeps a record of its own. */
  different: number;
  uncopied: number;
  /** Those that this run copied. */
  copied: number;
  /** The names that came beneath someone else's through the old registry. `attention` lists them. */
  strangers: number;
  closed: boolean;
  attention: Attention[];
}

/** Copies the old registry's names into the new one, or closes the fallback. It can be run again at any point. */
export function migrate(
  manifest: Manifest,
  runner: ContractRunner,
  options: MigrateOptions = {},
): Promise<Migration> {
  return withScratch((scratch) => migrateWith(scratch, manifest, runner, options));
}

async function migrateWith(
  scratch: Scratch,
  manifest: Manifest,
  runner: ContractRunner,
  { dryRun = false, close = false, acceptStrangers = false, words, ...options }: MigrateOptions,
): Promise<Migration> {
  const { oldRegistry } = manifest;
  if (!oldRegistry)
    throw new NamesteadError(
      'There is nothing to migrate: this deployment was made without "--old-registry".',
    );

  const context = createContext(manifest, runner, options);
  const registry = ENSRegistryWithFallback__factory.connect(
    manifest.contracts.ENSRegistry.address,
    context.rpc,
  );
  if (!dryRun) await awaitEarlierRun(await context.sender(), options);

  options.onProgress?.(`Reading the names in ${oldRegistry}`);
  let survey = await compareRegistries(context, oldRegistry, scratch, words);
  const isOpen = !(await registry.fallbackClosed());
  const pending = isOpen ? survey.uncopied : [];
  if (close && isOpen && !acceptStrangers) refuseStrangers(survey);
  if (close && pending.length > 0) {
    throw new NamesteadError(
      `The fallback stays open: closing it would lose ${count(pending.length, "uncopied name")}. Run "namestead migrate" first.`,
    );
  }

  let sent: Sent = { transactions: 0, gasUsed: 0 };
  if (!dryRun && pending.length > 0) sent = await copyNames(context, pending, options);
  if (!dryRun && close && isOpen) {
    const { gasUsed } = await send(context, registry.closeFallback.populateTransaction());
    sent = { transactions: 1, gasUsed: Number(gasUsed) };
  }
  if (sent.transactions > 0) {
    // The logs are read again too: the old registry may have been written in the meantime.
    options.onProgress?.("Comparing the registries");
    survey = await compareRegistries(context, oldRegistry, scratch, words);
  }

  const found = survey.names.length;
  const uncopied = survey.uncopied.length;
  let matching = 0;
  for (const { old, copy } of survey.names)
    if (FIELDS.every((field) => copy?.[field] === old[field])) matching++;
  return {
    dryRun,
    found,
    matching,
    different: found - matching - uncopied,
    uncopied,
    copied: sent.transactions > 0 ? countCopied(pending, survey, scratch) : 0,
    strangers: survey.strangers.length,
    ...sent,
    closed: await registry.fallbackClosed(),
    attention: await findAttention(context, oldRegistry, survey, scratch, words),
  };
}

function countCopied(pending: Iterable<Comparison>, { names }: Survey, scratch: Scratch): number {
  const wasPending = scratch.table<true>();
  for (const { node } of pending) wasPending.set(node, true);
  let copied = 0;
  for (const { node, copy } of names) if (copy && wasPending.has(node)) copied++;
  return copied;
}

function refuseStrangers({ strangers }: Survey): void {
  if (strangers.length === 0) return;
  throw new NamesteadError(
    [
      `The fallback stays open: a stranger has put ${count(strangers.length, "name")} beneath someone else's.`,
      ...strangers.map(({ name, finding, fix }) => `  ${name}\n    ${finding}. ${fix}`),
      "To close it all the same, add --accept-strangers.",
    ].join("\n"),
  );
}
