import { NamesteadError } from "../../errors";
import { HEADER_WITHIN_LINES, knownHeaders, NO_HEADER, titleNotice, toTable } from "./grid";
import type { Line, Table } from "./table";
import { readSheets, type Sheet } from "./xlsx";

/** Whether a file is a ZIP archive, as .xlsx is. Throws for the older format, which is not read. */
export function isWorkbook(bytes: Buffer): boolean {
  const start = bytes.toString("hex", 0, 4);
  if (start !== "d0cf11e0") return start === "504b0304";
  throw new NamesteadError("it is an .xls workbook, or one with a password. Save it as .xlsx, without one");
}

/** The sheet with this name, or else the only one on show that has a header. */
export function readWorkbook(bytes: Buffer, sheetName?: string): Table {
  const sheets = readSheets(bytes);
  const found = candidates(sheets, sheetName).flatMap(({ name, read }) => {
    const table = tableOf(read());
    return table ? { name, table } : [];
  });
  const [first] = found;
  if (!first) throw new NamesteadError(NO_HEADER);
  if (found.length > 1)
    throw new NamesteadError(`the sheets ${listed(found)} each hold names. Choose one with --sheet`);

  if (sheetName === undefined && sheets.length > 1)
    first.table.warnings.unshift(`Read the sheet ${listed(found)}, and no other.`);
  return first.table;
}

function candidates(sheets: Sheet[], sheetName?: string): Sheet[] {
  if (sheetName === undefined) return sheets.filter(({ isHidden }) => !isHidden);
  const named = sheets.filter(({ name }) => name.toLowerCase() === sheetName.toLowerCase());
  if (named.length > 0) return named;
  throw new NamesteadError(`it has no sheet ${JSON.stringify(sheetName)}, only ${listed(sheets)}`);
}

const listed = (sheets: ReadonlyArray<{ name: string }>): string =>
  new Intl.ListFormat("en").format(sheets.map(({ name }) => JSON.stringify(name)));

function tableOf(lines: Line[]): Table | undefined {
  const scores = lines
    .slice(0, HEADER_WITHIN_LINES)
    .map(({ cells }) => knownHeaders([...cells.values()].filter((cell) => typeof cell === "string")));
  const best = Math.max(0, ...scores);
  if (best === 0) return undefined;

  const titles = scores.indexOf(best);
  const table = toTable(lines.slice(titles), (index) => ({
    column: columnLetters(index),
    message: "This cell has no header. Give its column one, such as Remarks.",
  }));
  return { ...table, warnings: titles > 0 ? [titleNotice(titles)] : [] };
}

const columnLetters = (index: number): string =>
  (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
