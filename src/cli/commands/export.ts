import { fstatSync } from "node:fs";
import { extname } from "node:path";
import { Option } from "commander";
import { csvForExcel, type Entries, FORMATS } from "../../bulk/export/formats";
import { type Exported, exportNames } from "../../bulk/export/names";
import { toWorkbook } from "../../bulk/export/workbook";
import { readWords } from "../../bulk/read/words";
import { chunksOf, joined } from "../../chunks";
import { createContext } from "../../client/context";
import { UsageError } from "../../errors";
import { replaceFile } from "../../files";
import { jsonPieces } from "../../json-pieces";
import { count } from "../../plural";
import { withScratch } from "../../scratch/scratch";
import { defineCommand } from "../command";
import { keepMemoryFlat } from "../flat-memory";
import { note, pour, printableLines, tableLines } from "../output";
import { type GlobalFlags, openDeployment } from "../settings";

const FORMAT_NAMES = ["csv", "json", "xlsx"] as const;
type Format = (typeof FORMAT_NAMES)[number];

export default defineCommand(
  "export",
  "export names.csv",
  "export names.xlsx",
  "export --format json --labels words.txt",
)
  .argument("[file]", "where to write (default: standard output)")
  .addOption(
    new Option("--format <format>", "the format (default: by the file's ending, else csv)").choices(
      FORMAT_NAMES,
    ),
  )
  .option("--labels <file>", "words to try as the labels that the chain knows only by hash")
  .action(async (path: string | undefined, options: { format?: Format; labels?: string }, command) => {
    const flags: GlobalFlags = command.optsWithGlobals();
    const format = options.format ?? (path ? formatOf(path) : flags.json ? "json" : "csv");
    if (format === "xlsx" && !path) throw new UsageError("A workbook needs a file, as in: export names.xlsx");
    const words = options.labels ? await readWords(options.labels) : [];
    keepMemoryFlat();
    const { provider, manifest } = await openDeployment(flags);

    await withScratch(async (scratch) => {
      const { entries, ...gaps } = await exportNames(createContext(manifest, provider), scratch, words);
      if (path) {
        await replaceFile(path, contentOf(entries, format));
        const report = flags.json
          ? joined(jsonPieces({ file: path, names: entries.length, ...gaps }))
          : [`Wrote ${count(entries.length, "name")} to ${path}.\n`];
        await pour(process.stdout, report, printableLines);
      } else await printEntries(entries, format);
      await noteGaps(gaps);
    });
  });

function formatOf(path: string): Format {
  const ending = extname(path).slice(1).toLowerCase();
  if (/^(xls[bm]?|ods|numbers)$/.test(ending))
    throw new UsageError(
      `Namestead does not write .${ending} files. Give one that ends in .xlsx, .csv or .json.`,
    );
  return FORMAT_NAMES.find((format) => format === ending) ?? "csv";
}

function contentOf(entries: Entries, format: Format): Iterable<string | Uint8Array> {
  if (format === "xlsx") return toWorkbook(entries);
  return format === "csv" ? csvForExcel(entries) : FORMATS.json(entries);
}

function printEntries(entries: Entries, format: Format): Promise<void> {
  const { stdout } = process;
  if (format === "json") return pour(stdout, FORMATS.json(entries), printableLines);
  // CSV has no escapes, so only a file or a pipe can have the exact text.
  if (stdout.isTTY) return pour(stdout, FORMATS.csv(entries), printableLines);
  return pour(stdout, fstatSync(stdout.fd).isFile() ? csvForExcel(entries) : FORMATS.csv(entries));
}

async function noteGaps({
  unknownLabels,
  leftOut,
  reverseRecords,
}: Omit<Exported, "entries">): Promise<void> {
  if (unknownLabels.length > 0) {
    note(
      `The label is unknown for ${count(unknownLabels.length, "name")}, written as [labelhash]. Try --labels.`,
    );
    await noteTable(unknownLabels, (name) => [name]);
  }
  if (leftOut.length > 0) {
    note("Left out:");
    await noteTable(leftOut, ({ name, what }) => [name, what]);
  }
  if (reverseRecords > 0)
    note(`Left out ${count(reverseRecords, "reverse record")}: each account sets its own.`);
}

async function noteTable<T>(values: Iterable<T>, rowOf: (value: T) => string[]): Promise<void> {
  for (const lines of chunksOf(tableLines(values, rowOf, "  ")))
    await pour(process.stderr, [`${lines.join("\n")}\n`]);
}
