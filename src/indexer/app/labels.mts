import { readFileSync } from "node:fs";
import { ens_normalize } from "@adraffy/ens-normalize";
import { type Hex, keccak256 } from "viem";
import type { RowOf } from "./history.mjs";
import type { Scope } from "./scope.mjs";
import { settings } from "./settings.mjs";
import * as tables from "./tables.mjs";

export const ROOT_NODE = `0x${"0".repeat(64)}`;

export const labelhash = (label: string): Hex => keccak256(Buffer.from(label));

export const childNode = (parent: string, hash: string): Hex =>
  keccak256(Buffer.from(parent.slice(2) + hash.slice(2), "hex"));

export const ETH_NODE = childNode(ROOT_NODE, labelhash("eth"));

function normalized(text: string): string | undefined {
  // Most labels are plain ASCII, for which this is ENSIP-15's whole rule.
  if (/^[a-z0-9-]+$/.test(text) && text.slice(2, 4) !== "--") return text;
  try {
    return ens_normalize(text);
  } catch {
    return undefined;
  }
}

/** Only a label in normal form is shown. Any other could pass for another name, or for two labels. */
export const isShowable = (label: string): boolean =>
  label !== "" && !label.includes(".") && normalized(label) === label;

function readWordList(): Map<string, string> {
  const bytes = settings.labelsFile ? readFileSync(settings.labelsFile) : Buffer.of();
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  const words = [...settings.labels, ...new TextDecoder(encoding).decode(bytes).split(/[\s.]+/)];
  const labels = words
    .map(normalized)
    .filter((label) => label !== undefined && isShowable(label)) as string[];
  return new Map(labels.map((label) => [labelhash(label), label]));
}

const wordList = readWordList();

export function nameOf(label: string | null, hash: string, parentName: string | null): string {
  const shown = label ?? `[${hash.slice(2)}]`;
  return parentName === null ? shown : `${shown}.${parentName}`;
}

/** The label of a new domain. When it is unknown, the domain joins the list of those that wait for it. */
export async function labelFor(
  { db, now: { chain } }: Scope,
  hash: string,
  node: string,
): Promise<Pick<RowOf<"domain">, "label" | "previousUnlabelled">> {
  const row = await db.find(tables.label, { hash, chain });
  const label = row?.text ?? wordList.get(hash);
  if (label !== undefined) return { label, previousUnlabelled: null };

  const previousUnlabelled = row?.lastUnlabelled ?? null;
  if (row) await db.update(tables.label, { hash, chain }, { lastUnlabelled: node });
  else await db.insert(tables.label, { hash, chain, lastUnlabelled: node });
  return { label: null, previousUnlabelled };
}

/** Remembers a label under its own hash, and gives it to every name that lacked it. */
export async function learnLabel(scope: Scope, label: string): Promise<void> {
  if (!isShowable(label)) return;
  const {
    db,
    now: { chain },
  } = scope;
  const hash = labelhash(label);
  const row = await db.find(tables.label, { hash, chain });
  if (!row) return void (await db.insert(tables.label, { hash, chain, text: label }));
  if (row.text !== null) return;

  let id = row.lastUnlabelled;
  await db.update(tables.label, { hash, chain }, { text: label, lastUnlabelled: null });
  while (id !== null) {
    const healed: RowOf<"domain"> = await db.update(tables.domain, { id, chain }, { label });
    const parent = await db.find(tables.domain, { id: healed.parent ?? ROOT_NODE, chain });
    await renameTree(scope, id, parent?.name ?? null);
    id = healed.previousUnlabelled;
  }
}

async function renameTree(
  { db, now: { chain } }: Scope,
  top: string,
  topParentName: string | null,
): Promise<void> {
  const todo = [{ id: top, parentName: topParentName }];
  for (let next = todo.pop(); next; next = todo.pop()) {
    const { id, parentName } = next;
    const row = await db.find(tables.domain, { id, chain });
    const name = nameOf(row?.label ?? null, row?.labelhash ?? "", parentName);
    const renamed = await db.update(tables.domain, { id, chain }, { name });
    if (renamed.lastChild) todo.push({ id: renamed.lastChild, parentName: renamed.name });
    if (renamed.previousSibling && id !== top) todo.push({ id: renamed.previousSibling, parentName });
  }
}
