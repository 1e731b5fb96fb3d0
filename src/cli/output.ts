import { hasCode, messageOf, NamesteadError } from "../errors";

/** Control characters, and the marks that reorder text. On-chain text could drive a terminal with them. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text that is safe on one line of a terminal. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, asEscape);

export const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

/** Rows as aligned columns. A cell's text can neither add a row nor move the cursor. */
export const table = (rows: ReadonlyArray<readonly string[]>, indent = ""): string =>
  [...tableLines(rows, (row) => row, indent)].join("\n");

/** The lines of `table` for a row of each of the `values`, which are read twice. */
export function* tableLines<T>(
  values: Iterable<T>,
  rowOf: (value: T) => readonly string[],
  indent: string,
): Generator<string> {
  const widths: number[] = [];
  for (const value of values) {
    for (const [column, cell] of rowOf(value).entries())
      widths[column] = Math.max(widths[column] ?? 0, printable(cell).length);
  }
  const pad = (cell: string, column: number, row: string[]): string =>
    column === row.length - 1 ? cell : cell.padEnd(widths[column] ?? 0);
  for (const value of values) yield indent + rowOf(value).map(printable).map(pad).join("  ");
}

/** Prints a command's result: `result` for scripts, or `text` for people. What was only proposed is no result. */
export function print(
  { json, propose }: { json?: boolean; propose?: string },
  result: unknown,
  text: string,
): void {
  if (propose !== undefined) return;
  const asJson = (): string =>
    JSON.stringify(result, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value), 2);
  console.log(printableLines(json ? asJson() : text));
}

/** Progress and errors go to standard error, so that standard output holds only the result. */
export function note(text: string): void {
  console.error(printableLines(text));
}

/** Writes each piece when the one before has left, and stops when the reader has gone. */
export async function pour(
  stream: NodeJS.WriteStream,
  pieces: Iterable<string>,
  encode = (piece: string): string => piece,
): Promise<void> {
  for (const piece of pieces) {
    const error = await new Promise((resolve) => stream.write(encode(piece), resolve));
    if (hasCode(error, "EPIPE")) return;
    if (error) throw new NamesteadError(`Cannot write the output: ${messageOf(error)}.`, { cause: error });
  }
}
