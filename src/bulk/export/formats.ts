import { stringify } from "csv-stringify/sync";
import { chunksOf, joined } from "../../chunks";
import { jsonPieces } from "../../json-pieces";
import { guardFormula } from "../formula-guard";
import type { Entry } from "./names";

const FIRST_COLUMNS = ["name", "owner", "address"];
/** A row is as wide as all the names' keys together, so rows are made by the cell and not by the count. */
const CELLS_AT_ONCE = 3000;

/** They are read more than once. */
export type Entries = Iterable<Entry> & { length: number };

export function columnsOf(entries: Entries): string[] {
  const keys = new Set<string>();
  for (const entry of entries) for (const key of Object.keys(entry)) keys.add(key);
  return [...new Set([...FIRST_COLUMNS, ...[...keys].sort()])];
}

function* toCsv(entries: Entries): Generator<string> {
  // Quotes keep the spaces at a cell's edges, and keep it whole in a spreadsheet that splits at other marks.
  const options = { quoted_match: /^\s|\s$|[\r\n\t;|]/ };
  const columns = columnsOf(entries);
  yield stringify([columns.map(guardFormula)], options);
  for (const chunk of chunksOf(entries, Math.ceil(CELLS_AT_ONCE / columns.length))) {
    const rows = chunk.map((entry) => columns.map((column) => guardFormula(entry[column] ?? "")));
    yield stringify(rows, options);
  }
}

/** Excel reads CSV as UTF-8 only after a byte-order mark. Other programs may trip on one, so ASCII gets none. */
export function* csvForExcel(entries: Entries): Generator<string> {
  if (!isAscii(entries)) yield "\ufeff";
  yield* toCsv(entries);
}

function isAscii(entries: Entries): boolean {
  for (const entry of entries) if (/\P{ASCII}/u.test(Object.entries(entry).join())) return false;
  return true;
}

/** The text of a name file in pieces, by format. */
export const FORMATS = {
  csv: toCsv,
  json: (entries: Entries): Generator<string> => joined(jsonPieces(entries)),
};
