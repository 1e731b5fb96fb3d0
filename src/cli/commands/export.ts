import { Option } from "commander";
import { FORMATS, type Format } from "../../bulk/export/formats";
import { type Exported, exportNames } from "../../bulk/export/names";
import { readWords } from "../../bulk/read/words";
import { createContext } from "../../client/context";
import { replaceFile } from "../../files";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { note, print, table } from "../output";
import { type GlobalFlags, openDeployment } from "../settings";

export default defineCommand(
  "export",
  "write every name and its records, in a form that apply reads",
  "export names.csv",
  "export --format json --labels words.txt",
)
  .argument("[file]", "where to write (default: standard output)")
  .addOption(
    new Option("--format <format>", "the format (default: json for a .json file, else csv)").choices(
      Object.keys(FORMATS),
    ),
  )
  .option("--labels <file>", "words to try as the labels that the chain knows only by hash")
  .action(async (path: string | undefined, options: { format?: Format; labels?: string }, command) => {
    const flags: GlobalFlags = command.optsWithGlobals();
    const words = options.labels ? await readWords(options.labels) : [];
    const { provider, manifest } = await openDeployment(flags);
    const { entries, ...gaps } = await exportNames(createContext(manifest, provider), words);

    const format = options.format ?? ((path ? /\.json$/i.test(path) : flags.json) ? "json" : "csv");
    if (path) {
      await replaceFile(path, FORMATS[format](entries));
      print(
        flags,
        { file: path, names: entries.length, ...gaps },
        `Wrote ${count(entries.length, "name")} to ${path}.`,
      );
    } else if (format === "json") print({ json: true }, entries, "");
    // CSV has no escapes, so only a file or a pipe can have the exact text.
    else if (process.stdout.isTTY) print({}, entries, FORMATS.csv(entries).trimEnd());
    else process.stdout.write(FORMATS.csv(entries));
    noteGaps(gaps);
  });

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
