import { decodeUnicode } from "../../unicode";
import { allReadings } from "./code-pages";
import { parseFile } from "./text";
import { isWorkbook } from "./workbook";
import { readSheets } from "./xlsx";

/** The words of a file, as guesses at labels. It may be a list of labels or of names, or a name file. */
export const readWords = (path: string): Promise<string[]> => parseFile(path, wordsIn);

/** A guess counts only when its hash matches, so a file in an unknown code page is read in all of them. */
export function wordsIn(bytes: Buffer): string[] {
  const words = new Set<string>();
  for (const text of textsIn(bytes)) {
    for (const [word] of text.matchAll(/[^\s,;|"]+/g)) words.add(word);
  }
  return [...words];
}

function textsIn(bytes: Buffer): string[] {
  if (isWorkbook(bytes)) {
    const cells = readSheets(bytes).flatMap(({ read }) => read().flatMap((line) => [...line.cells.values()]));
    return cells.filter((cell) => typeof cell === "string");
  }
  const text = decodeUnicode(bytes);
  return text === undefined ? allReadings(bytes) : [text];
}
