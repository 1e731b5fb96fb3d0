import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import type { Problem } from "./problems";

export const MAX_ROWS = 250_000;

export interface Column {
  header: string;
  /** The line on which the header first stands. */
  line: number;
}

/** A cell's text, or why it has none that can be trusted. */
export type Cell = string | { fault: string };

/** The cells of one line that are not empty, by their place in it. */
export interface Line {
  line: number;
  cells: Map<number, Cell>;
}

/** A file's cells, whatever its format. Empty cells and empty rows are left out. */
export interface Table {
  columns: Column[];
  rows: Array<{ line: number; cells: Array<[Column, Cell]> }>;
  problems: Problem[];
  /** What was assumed in order to read it. */
  warnings: string[];
}

export function assertRowCount(rows: number): void {
  if (rows > MAX_ROWS) throw new NamesteadError(`it has more than ${count(MAX_ROWS, "row")}. Split it`);
}
