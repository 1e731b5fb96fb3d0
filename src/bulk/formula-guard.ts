// A spreadsheet takes a cell as text when it starts with an apostrophe. A value that already looks
// guarded gets a second one, so that taking one off is always exact.
const RISKY = /^'*[=+\-@＝＋－＠\s]/;

/** The CSV cell for `value`, which no spreadsheet will run as a formula. */
export const guardFormula = (value: string): string => (RISKY.test(value) ? `'${value}` : value);

/** The inverse of `guardFormula`. Any other apostrophe is part of the value. */
export const unguardFormula = (cell: string): string =>
  cell.startsWith("'") && RISKY.test(cell) ? cell.slice(1) : cell;
