import { NamesteadError } from "../../errors";
import { readCsv } from "./csv";
import type { Guess } from "./guess";
import { looksLikeJson, readJson } from "./json";
import type { Problem } from "./problems";
import { type Row, toRows, type WantedRecord } from "./rows";
import { decodeText, parseFile } from "./text";
import { isWorkbook, readWorkbook } from "./workbook";

export interface ReadOptions {
  /** The WHATWG label of a text file's encoding. */
  encoding?: string;
  /** The name of a workbook's sheet. */
  sheet?: string;
}

export interface NameFile {
  rows: Row[];
  problems: Problem[];
  warnings: string[];
  guess?: Guess;
}

/** Reads CSV, JSON or a workbook, which it tells apart by content. Throws only when there are no rows to speak of. */
export function readNameFile(path: string, { encoding, sheet }: ReadOptions = {}): Promise<NameFile> {
  return parseFile(path, (bytes) => {
    if (isWorkbook(bytes)) return toRows(readWorkbook(bytes, sheet));
    if (sheet !== undefined)
      throw new NamesteadError("it is no workbook, so it has no sheets. Leave out --sheet");

    const { text, warnings, guess } = decodeText(bytes, encoding);
    if (text.trim() === "") throw new NamesteadError("it is empty");
    const file = toRows(looksLikeJson(text) || /\.json$/i.test(path) ? readJson(text) : readCsv(text));
    return { ...file, warnings: [...warnings, ...file.warnings], guess };
  });
}

/** What a run would write for a row. */
interface Writing {
  row: Row;
  isNew: boolean;
  writes: readonly WantedRecord[];
}

/** The file's own problems, and one more if a guess at its encoding decides any of `writings`. */
export function problemsIn({ problems, guess }: NameFile, writings: readonly Writing[]): Problem[] {
  if (!guess) return problems;
  const lines = writings.flatMap(({ row, isNew, writes }) => {
    if (isNew && guess.doubts(row.spelling)) return row.line;
    // A name that exists rules out the code pages that spell it otherwise.
    return writes
      .filter(({ field, stored }) => guess.doubts(`${field.key} ${field.format(stored)}`, row.spelling))
      .map(({ line }) => line);
  });
  // The guess may also be why a name is not valid.
  const invalid = problems.filter(({ spelling = "" }) => guess.doubts(spelling));
  const [first, ...others] = [...new Set([...lines, ...invalid.map(({ line }) => line)])].sort(
    (a, b) => a - b,
  );
  if (first === undefined) return problems;
  const explained = new Set(invalid);
  return [guess.problemAt(first, others.length), ...problems.filter((problem) => !explained.has(problem))];
}
