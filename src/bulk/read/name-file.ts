import { NamesteadError } from "../../errors";
import { readCsv } from "./csv";
import { looksLikeJson, readJson } from "./json";
import type { Problem } from "./problems";
import { type Row, toRows } from "./rows";
import { parseFile } from "./text";

export interface NameFile {
  rows: Row[];
  problems: Problem[];
  warnings: string[];
}

/** Reads CSV or JSON, which it tells apart by content. Throws only when there are no rows to speak of. */
export function readNameFile(path: string): Promise<NameFile> {
  return parseFile(path, ({ text, warnings }) => {
    if (text.trim() === "") throw new NamesteadError("it is empty");

    const table = looksLikeJson(text) || /\.json$/i.test(path) ? readJson(text) : readCsv(text);
    return { ...toRows(table), warnings: [...warnings, ...table.warnings] };
  });
}
