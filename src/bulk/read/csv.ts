import { CsvError, parse } from "csv-parse/sync";
import { NamesteadError } from "../../errors";
import { unguardFormula } from "../formula-guard";
import { HEADER_WITHIN_LINES, knownHeaders, NO_HEADER, titleNotice, toTable } from "./grid";
import { assertRowCount, type Line, type Table } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
/** Keeps an address as text in a spreadsheet. Its quotes are no stray ones. */
const TEXT_FORMULA = /="[^"\s,;|]+"/g;

export function readCsv(input: string): Table {
  const text = withLineFeeds(input);
  const { line, delimiter, warnings } = findHeader(text);
  const table = toTable(readRecords(text, line, delimiter), (index) => ({
    column: String(index + 1),
    message: `This cell has no header. If a value holds ${JSON.stringify(delimiter)}, put it in double quotes.`,
  }));
  return { ...table, warnings };
}

/** Whatever gave a file its line ending gave it to the breaks within cells too. */
function withLineFeeds(text: string): string {
  const ending = text.match(/\r*\n|\r/)?.[0] ?? "\n";
  return ending === "\n" ? text : text.replaceAll(ending, "\n");
}

/** The header is the line, among the first, with a column `name` and the most other known columns. */
function findHeader(text: string): { line: number; delimiter: string; warnings: string[] } {
  const lines = text.split("\n", HEADER_WITHIN_LINES);
  let best = { line: 0, delimiter: ",", known: 0 };
  for (const [index, line] of lines.entries()) {
    for (const delimiter of DELIMITERS) {
      const known = knownHeaders(line.replaceAll('"', "").split(delimiter));
      if (known > best.known) best = { line: index + 1, delimiter, known };
    }
  }
  if (best.known === 0) throw new NamesteadError(NO_HEADER);
  const hasTitle = lines.slice(0, best.line - 1).some((line) => /[\p{L}\p{N}]/u.test(line));
  return {
    ...best,
    warnings: hasTitle ? [titleNotice(best.line - 1)] : [],
  };
}

function readRecords(text: string, firstLine: number, delimiter: string): Line[] {
  // Cut off rather than skipped by the parser, because a title may hold a lone quote.
  const start = text.split("\n", firstLine - 1).reduce((length, title) => length + title.length + 1, 0);
  const records: Line[] = [];
  let line = firstLine;
  const body = Buffer.from(text.slice(start));
  const strict = { delimiter, record_delimiter: ["\r\n", "\n", "\r"], trim: true, relax_column_count: true };
  let offset = 0;
  try {
    parse(body, {
      ...strict,
      relax_quotes: true,
      on_record(cells: string[], { bytes }) {
        const lines = cells.join("").split("\n").length;
        // A stray quote is harmless within a line. Across lines it may have swallowed other rows.
        if (lines > 1) parse(body.toString("utf8", offset, bytes).replace(TEXT_FORMULA, ""), strict);
        const filled = cells.flatMap((cell, index) => (cell ? [[index, unguardFormula(cell)] as const] : []));
        if (cells.some((cell) => cell.trim() !== "")) records.push({ line, cells: new Map(filled) });
        assertRowCount(records.length - 1);
        [line, offset] = [line + lines, bytes];
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new NamesteadError(
      `the row on line ${line} has a double quote that is not closed at the end of its cell. Within a quoted cell, write it twice`,
    );
  }
  return records;
}
