import { parseFile } from "./text";

/** The words of a text file, as guesses at labels. It may be a list of labels or of names, or a name file. */
export const readWords = (path: string): Promise<string[]> =>
  parseFile(path, ({ text }) => text.split(/[\s,;"]+/));
