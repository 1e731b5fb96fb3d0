import { messageOf, NamesteadError } from "../../errors";
import { looksLikeAddress, parseAddress } from "../../names/address";
import { parseName } from "../../names/normalize";
import { bareValue } from "./columns";
import { NameFileError, type Problem } from "./problems";
import { decodeText, parseFile } from "./text";
import { isWorkbook } from "./workbook";

const HEADER = /^(name|account|address)(e?s)?$/i;
/** The keycap emoji starts with the same character, and may start a name. */
const COMMENT = /^#(?!\ufe0f?\u20e3)/;

/** The addresses and names in a file, one on each line. Throws with every line that is neither. */
export async function readList(
  path: string,
  warn: (line: string) => void,
  encoding?: string,
): Promise<string[]> {
  const { entries, warnings, guess } = await parseFile(path, (bytes) => {
    if (isWorkbook(bytes)) throw new NamesteadError('it is a workbook. Save its one column as "CSV UTF-8"');
    const file = decodeText(bytes, encoding);
    return { ...file, entries: entriesIn(file.text) };
  });
  for (const warning of warnings) warn(warning);

  const [doubted, ...others] = entries.filter(({ text }) => guess?.doubts(text));
  if (guess && doubted) throw new NameFileError(path, [guess.problemAt(doubted.line, others.length)]);
  const problems = entries.flatMap(({ line, text }): Problem[] => {
    try {
      (looksLikeAddress(text) ? parseAddress : parseName)(text);
      return [];
    } catch (error) {
      return [{ line, message: messageOf(error) }];
    }
  });
  if (problems.length > 0) throw new NameFileError(path, problems);
  return entries.map(({ text }) => text);
}

/** A column that a spreadsheet has saved may have a header, quotes and empty cells beside it. */
function entriesIn(text: string): Array<{ line: number; text: string }> {
  const entries = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ line: index + 1, text: cellIn(line) }))
    .filter((entry) => entry.text !== "" && !COMMENT.test(entry.text))
    .filter((entry, index) => index > 0 || !HEADER.test(entry.text));
  if (entries.length === 0) throw new NamesteadError("it is empty");
  return entries;
}

function cellIn(line: string): string {
  const cell = line.replace(/(?<![\s,;])[\s,;]+$/, "").trim();
  return bareValue(cell.replace(/^"(.*)"$/, "$1"));
}
