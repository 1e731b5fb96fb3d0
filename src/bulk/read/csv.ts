import { CsvError, parse } from "csv-parse/sync";
import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import { unguardFormula } from "../formula-guard";
import { assertRowCount, type Column, type Table } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_WITHIN_LINES = 50;
const USUAL_HEADER = /^(name|owner|address|contenthash|(text|coin)\..+)$/;

export function readCsv(input: string): Table {
  const text = withLineFeeds(input);
  const { line: headerLine, delimiter, warnings } = findHeader(text);
  const [header, ...records] = readRecords(text, headerLine, delimiter);

  const columns = (header?.cells ?? []).map((cell): Column | undefined =>
    cell.trim() === "" ? undefined : { header: cell, line: headerLine },
  );
  const table: Table = { columns: columns.filter((column) => !!column), rows: [], problems: [], warnings };
  for (const { line, cells } of records) {
    const stray = cells.findIndex((cell, index) => cell !== "" && !columns[index]);
    if (stray >= 0) {
      const message = `This cell has no header. If a value holds ${JSON.stringify(delimiter)}, put it in double quotes.`;
      table.problems.push({ line, column: String(stray + 1), message });
    }
    table.rows.push({
      line,
      cells: columns.flatMap((column, index) => {
        const cell = cells[index];
        return column && cell ? [[column, unguardFormula(cell)] satisfies [Column, string]] : [];
      }),
    });
  }
  return table;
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
      const cells = line.split(delimiter).map((cell) => cell.replaceAll('"', "").trim().toLowerCase());
      const known = cells.includes("name") ? cells.filter((cell) => USUAL_HEADER.test(cell)).length : 0;
      if (known > best.known) best = { line: index + 1, delimiter, known };
    }
  }
  if (best.known === 0) {
    throw new NamesteadError(
      'it has no header with a column "name". Start it with a line such as name,owner,address',
    );
  }
  const hasTitle = lines.slice(0, best.line - 1).some((line) => /[\p{L}\p{N}]/u.test(line));
  return {
    ...best,
    warnings: hasTitle ? [`Passed over ${count(best.line - 1, "line")} above the header.`] : [],
  };
}

function readRecords(
  text: string,
  firstLine: number,
  delimiter: string,
): Array<{ line: number; cells: string[] }> {
  // Cut off rather than skipped by the parser, because a title may hold a lone quote.
  const start = text.split("\n", firstLine - 1).reduce((length, title) => length + title.length + 1, 0);
  const records: Array<{ line: number; cells: string[] }> = [];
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
        if (lines > 1) parse(body.subarray(offset, bytes), strict);
        if (cells.some((cell) => cell.trim() !== "")) records.push({ line, cells });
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
