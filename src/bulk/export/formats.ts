import { stringify } from "csv-stringify/sync";
import { guardFormula } from "../formula-guard";
import type { Entry } from "./names";

const FIRST_COLUMNS = ["name", "owner", "address"];

/** A header, and a row for each entry. */
export function toGrid(entries: readonly Entry[]): string[][] {
  const keys = new Set(entries.flatMap((entry) => Object.keys(entry)));
  const columns = [...new Set([...FIRST_COLUMNS, ...[...keys].sort()])];
  return [columns, ...entries.map((entry) => columns.map((column) => entry[column] ?? ""))];
}

function toCsv(entries: readonly Entry[]): string {
  const rows = toGrid(entries).map((row) => row.map(guardFormula));
  // Quotes keep the spaces at a cell's edges, and keep it whole in a spreadsheet that splits at other marks.
  return stringify(rows, { quoted_match: /^\s|\s$|[\r\n\t;|]/ });
}

/** Excel reads CSV as UTF-8 only after a byte-order mark. Other programs may trip on one, so ASCII gets none. */
export const markedForExcel = (csv: string): string => (/\P{ASCII}/u.test(csv) ? `\ufeff${csv}` : csv);

/** The text of a name file, by format. */
export const FORMATS = {
  csv: toCsv,
  json: (entries: readonly Entry[]): string => `${JSON.stringify(entries, null, 2)}\n`,
};
