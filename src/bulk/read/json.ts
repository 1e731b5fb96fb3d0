import { NamesteadError } from "../../errors";
import { parseJson } from "../../files";
import { assertRowCount, type Cell, type Column, type Table } from "./table";

/** Strings, with the colon that makes one a key, and what else gives JSON its shape and its lines. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")([ \t]*:)?|[{}[\]]|\r\n?|\n/g;

const NOT_A_STRING = { fault: "The value must be a string, in double quotes." };

/** A CSV file can start with a bracket too, in its title. */
export const looksLikeJson = (text: string): boolean => /^\s*(\[\s*($|[[\]{"\d])|\{)/.test(text);

/** An array of objects, whose keys are the columns of a CSV file. */
export function readJson(text: string): Table {
  const entries = parseEntries(text);
  const columns = new Map<string, Column>();
  const table: Table = { columns: [], rows: [], problems: [], warnings: [] };

  for (const [index, { line, keys }] of locateEntries(text).entries()) {
    const cells: Array<[Column, Cell]> = [];
    for (const header of keys.filter((key, position) => keys.indexOf(key) < position))
      table.problems.push({ line, column: header, message: "This key stands twice in one object." });

    for (const [header, value] of Object.entries(entries[index] ?? {})) {
      const column = columns.get(header) ?? { header, line };
      columns.set(header, column);
      if (value === null || value === "") continue;
      cells.push([column, typeof value === "string" ? value : NOT_A_STRING]);
    }
    if (cells.length > 0) table.rows.push({ line, cells });
  }
  return { ...table, columns: [...columns.values()] };
}

function parseEntries(text: string): object[] {
  const json = parseJson(text);
  const isEntry = (entry: unknown): boolean =>
    typeof entry === "object" && entry !== null && !Array.isArray(entry);
  if (!Array.isArray(json) || !json.every(isEntry))
    throw new NamesteadError('it must be an array of objects, as in [{ "name": "alice.test" }]');
  assertRowCount(json.length);
  return json;
}

/** What `JSON.parse` forgets: the line on which each object starts, and keys that are repeated. */
function locateEntries(text: string): Array<{ line: number; keys: string[] }> {
  const entries: Array<{ line: number; keys: string[] }> = [];
  let [line, depth] = [1, 0];
  for (const [token, string, colon] of text.matchAll(TOKEN)) {
    if (string) {
      if (colon && depth === 2) entries.at(-1)?.keys.push(string.slice(1, -1));
    } else if ("{[".includes(token)) {
      if (++depth === 2) entries.push({ line, keys: [] });
    } else if ("}]".includes(token)) depth--;
    else line++;
  }
  return entries;
}
