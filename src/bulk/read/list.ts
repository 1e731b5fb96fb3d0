import { NamesteadError } from "../../errors";
import { parseFile } from "./text";

/** The lines of a file, without blank ones and those that start with `#`. */
export function readList(path: string, warn: (line: string) => void): Promise<string[]> {
  return parseFile(path, ({ text, warnings }) => {
    for (const warning of warnings) warn(warning);
    const entries = text
      .split(/\r\n?|\n/)
      .map((line) => line.trim())
      // The keycap emoji starts with the same character, and may start a name.
      .filter((line) => line !== "" && !/^#(?!\ufe0f?\u20e3)/.test(line));
    if (entries.length === 0) throw new NamesteadError("it is empty");
    return entries;
  });
}
