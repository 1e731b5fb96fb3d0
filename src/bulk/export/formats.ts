import { stringify } from "csv-stringify/sync";
import { guardFormula } from "../formula-guard";
import type { Entry } from "./names";

const FIRST_COLUMNS = ["name", "owner", "address"];

function toCsv(entries: readonly Entry[]): string {
  const keys = new Set(entries.flatMap((entry) => Object.keys(entry)));
  const columns = [...new Set([...FIRST_COLUMNS, ...[...keys].sort()])];
  const rows = entries.map((entry) => columns.map((column) => guardFormula(entry[column] ?? "")));
  // Quotes keep the spaces at a cell's edges, and keep it whole in a spreadsheet that splits at other marks.
  return stringify([columns, ...rows], { quoted_match: /^\s|\s$|[\r\n\t;|]/ });
}

/** The text of a name file, by format. */
export const FORMATS = {
  csv: toCsv,
  json: (entries: readonly Entry[]): string => `${JSON.stringify(entries, null, 2)}\n`,
};

export type Format = keyof typeof FORMATS;
