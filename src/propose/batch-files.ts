import { existsSync } from "node:fs";
import { extname } from "node:path";
import { UsageError } from "../errors";
import { readJsonFile, writeJsonFile } from "../files";
import { count } from "../plural";
import type { SafeBatch } from "./safe-batch";

export interface Proposed {
  /** In the order in which to execute them. */
  files: string[];
  calls: number;
}

/** batch.json, then batch.2.json and so on. */
function pathOf(first: string, index: number): string {
  const ending = extname(first);
  return index === 0 ? first : `${first.slice(0, first.length - ending.length)}.${index + 1}${ending}`;
}

/** A slip of the hand must not replace a manifest or a name file. */
export async function assertReplaceable(path: string): Promise<void> {
  if (path === "") throw new UsageError("--propose needs the name of a file, such as batch.json.");
  const content = await readJsonFile(path).catch(() => null);
  if (content === undefined || ("transactions" in Object(content) && "meta" in Object(content))) return;
  throw new UsageError(`${path} exists, and is not a batch for a Safe. Give --propose another file.`);
}

/** Writes the batches, and says what to do with them. */
export async function writeBatches(
  path: string,
  batches: readonly SafeBatch[],
): Promise<{ result: Proposed; text: string }> {
  const files = batches.map((_, index) => pathOf(path, index));
  for (const file of files) await assertReplaceable(file);
  for (const [index, file] of files.entries()) await writeJsonFile(file, batches[index]);

  const calls = batches.reduce((sum, { transactions }) => sum + transactions.length, 0);
  const next = pathOf(path, files.length);
  const stale = existsSync(next) ? `\n${next} is left from an earlier run, and is no part of this one.` : "";
  return { result: { files, calls }, text: advice(files, calls) + stale };
}

function advice(files: readonly string[], calls: number): string {
  if (calls === 0) return "The chain needs no change, so there is nothing to propose.";
  const proposed = `Proposed ${count(calls, "call")}. Nothing was sent.`;
  if (files.length === 1) return `${proposed} Import ${files[0]} into the Safe's Transaction Builder.`;
  return [
    `${proposed} One Safe transaction cannot hold them, so import these into the Transaction Builder, and execute them in this order:`,
    ...files.map((file) => `  ${file}`),
  ].join("\n");
}
