import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import type { Problem } from "./problems";

export const MAX_ROWS = 250_000;

export interface Column {
  header: string;
  /** The line on which the header first stands. */
  line: number;
}

/** A file's cells, whatever its format. Empty cells and empty rows are left out. */
export interface Table {
  columns: Column[];
  rows: Array<{ line: number; cells: Array<[column: Column, text: string]> }>;
  problems: Problem[];
  /** What was assumed in order to read it. */
  warnings: string[];
}

export function assertRowCount(rows: number): void {
  if (rows > MAX_ROWS) throw new NamesteadError(`it has more than ${count(MAX_ROWS, "row")}. Split it`);
}
