/** Control characters, and the marks that reorder text. On-chain text could drive a terminal with them. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text that is safe on one line of a terminal. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, asEscape);

const printableLines = (text: string): string => text.split("\n").map(printable).join("\n");

/** Rows as aligned columns. A cell's text can neither add a row nor move the cursor. */
export function table(rows: ReadonlyArray<readonly string[]>, indent = ""): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number, row: string[]): string =>
    column === row.length - 1 ? cell : cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => indent + row.map(pad).join("  ")).join("\n");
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
