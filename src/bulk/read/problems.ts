import { NamesteadError } from "../../errors";
import { count } from "../../plural";

export interface Problem {
  /** The line of the file, counted from 1. */
  line: number;
  /** The column's header, or its number when it has none. */
  column?: string;
  message: string;
  /** The cell's text, when that is a name that is not valid. */
  spelling?: string;
  /** The line as each likely encoding reads it, when the file's is not known. */
  readings?: Array<{ encoding: string; text: string }>;
}

/** Everything that stands in the way of a name file. Nothing has been sent. */
export class NameFileError extends NamesteadError {
  override name = "NameFileError";
  readonly problems: readonly Problem[];

  constructor(path: string, problems: readonly Problem[]) {
    const sorted = problems.toSorted((a, b) => a.line - b.line);
    const lines = sorted.map(({ line, column, message, readings = [] }) =>
      [
        `  line ${line}${column ? `, column ${column}` : ""}: ${message}`,
        ...readings.map(({ encoding, text }) => `    --encoding ${encoding.padEnd(14)}  ${text}`),
      ]
        // A cell can hold a line break, which must not pass for the start of another problem.
        .map((text) => text.replaceAll("\n", "\\n"))
        .join("\n"),
    );
    super(`${path} has ${count(lines.length, "problem")}, so nothing was sent:\n${lines.join("\n")}`);
    this.problems = sorted;
  }
}
