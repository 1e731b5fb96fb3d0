import { count } from "../../plural";
import type { Problem } from "./problems";
import type { Cell, Column, Line, Table } from "./table";

export const HEADER_WITHIN_LINES = 50;
export const NO_HEADER =
  'it has no header with a column "name". Start it with a line such as name,owner,address';

const USUAL_HEADER = /^(name|owner|address|contenthash|(text|coin)\..+)$/;

/** How many known columns a line has, if `name` is among them. The header is the line with the most. */
export function knownHeaders(cells: readonly string[]): number {
  const keys = cells.map((cell) => cell.trim().toLowerCase());
  return keys.includes("name") ? keys.filter((key) => USUAL_HEADER.test(key)).length : 0;
}

export const titleNotice = (lines: number): string => `Passed over ${count(lines, "line")} above the header.`;

/** The table of a header and the lines beneath it. `stray` describes a cell in a column without a header. */
export function toTable([header, ...lines]: Line[], stray: (index: number) => Omit<Problem, "line">): Table {
  const columns = new Map<number, Column>();
  for (const [index, cell] of header?.cells ?? []) {
    // A year or a date at the head of a column is a header like any other that is not ours.
    const text = typeof cell === "string" ? cell : `#${index + 1}`;
    if (header && text.trim() !== "") columns.set(index, { header: text, line: header.line });
  }

  const table: Table = { columns: [...columns.values()], rows: [], problems: [], warnings: [] };
  for (const { line, cells } of lines) {
    const known: Array<[Column, Cell]> = [];
    const strays: number[] = [];
    for (const [index, cell] of cells) {
      const column = columns.get(index);
      if (column) known.push([column, cell]);
      else strays.push(index);
    }
    if (strays[0] !== undefined) table.problems.push({ line, ...stray(strays[0]) });
    table.rows.push({ line, cells: known });
  }
  return table;
}
