import { fstatSync } from "node:fs";
import { extname } from "node:path";
import { Option } from "commander";
import { FORMATS, markedForExcel } from "../../bulk/export/formats";
import { type Entry, type Exported, exportNames } from "../../bulk/export/names";
import { toWorkbook } from "../../bulk/export/workbook";
import { readWords } from "../../bulk/read/words";
import { createContext } from "../../client/context";
import { UsageError } from "../../errors";
import { replaceFile } from "../../files";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { note, print, table } from "../output";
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
    const { provider, manifest } = await openDeployment(flags);
    const { entries, ...gaps } = await exportNames(createContext(manifest, provider), words);

    if (path) {
      await replaceFile(path, await contentOf(entries, format));
      print(
        flags,
        { file: path, names: entries.length, ...gaps },
        `Wrote ${count(entries.length, "name")} to ${path}.`,
      );
    } else if (format === "json") print({ json: true }, entries, "");
    // CSV has no escapes, so only a file or a pipe can have the exact text.
    else if (process.stdout.isTTY) print({}, entries, FORMATS.csv(entries).trimEnd());
    else if (fstatSync(process.stdout.fd).isFile()) process.stdout.write(await contentOf(entries, "csv"));
    else process.stdout.write(FORMATS.csv(entries));
    noteGaps(gaps);
  });

function formatOf(path: string): Format {
  const ending = extname(path).slice(1).toLowerCase();
  if (/^(xls[bm]?|ods|numbers)$/.test(ending))
    throw new UsageError(
      `Namestead does not write .${ending} files. Give one that ends in .xlsx, .csv or .json.`,
    );
  return FORMAT_NAMES.find((format) => format === ending) ?? "csv";
}

async function contentOf(entries: readonly Entry[], format: Format): Promise<string | Buffer> {
  if (format === "xlsx") return toWorkbook(entries);
  return format === "csv" ? markedForExcel(FORMATS.csv(entries)) : FORMATS.json(entries);
}

function noteGaps({ unknownLabels, leftOut, reverseRecords }: Omit<Exported, "entries">): void {
  if (unknownLabels.length > 0) {
    note(
      `The label is unknown for ${count(unknownLabels.length, "name")}, written as [labelhash]. Try --labels.`,
    );
    note(
      table(
        unknownLabels.map((name) => [name]),
        "  ",
      ),
    );
  }
  if (leftOut.length > 0)
    note(
      `Left out:\n${table(
        leftOut.map(({ name, what }) => [name, what]),
        "  ",
      )}`,
    );
  if (reverseRecords > 0)
    note(`Left out ${count(reverseRecords, "reverse record")}: each account sets its own.`);
}
