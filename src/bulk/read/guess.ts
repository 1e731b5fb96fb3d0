import { decodeAs, likelyCodePages, USUAL_CODE_PAGE } from "./code-pages";
import type { Problem } from "./problems";

const BYTES_SHOWN = 160;
const BYTES_BEFORE = 60;

/** Windows-1252 gives each byte a character of its own, so the bytes can be had back from the text. */
const BYTE_OF = new Map(
  Array.from({ length: 256 }, (_, byte) => [decodeAs(USUAL_CODE_PAGE, Uint8Array.of(byte)), byte]),
);

/** A file in an unknown code page, read as Windows-1252. It tells which parts of that text are in doubt. */
export class Guess {
  readonly #likely: string[];

  constructor(private readonly bytes: Buffer) {
    this.#likely = likelyCodePages(bytes);
  }

  /** Whether a likely code page reads this part of the text otherwise, while it agrees on a part that is `known`. */
  doubts(part: string, known = ""): boolean {
    return this.#likely.some((encoding) => !agrees(encoding, part) && agrees(encoding, known));
  }

  /** The problem of a line that is in doubt, with each way to read it. */
  problemAt(line: number, others: number): Problem {
    const whole = this.bytes.toString("latin1").split(/\r\n?|\n/, line)[line - 1] ?? "";
    const start = Math.max(0, whole.search(/[\x80-\xff]/) - BYTES_BEFORE);
    const bytes = Buffer.from(whole.slice(start, start + BYTES_SHOWN), "latin1");
    const readings = this.#likely
      .map((encoding) => ({ encoding, text: decodeAs(encoding, bytes) }))
      .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);
    const where = others > 0 ? `here and on ${others.toLocaleString("en-US")} more of its lines` : "here";
    const message = `The file is not UTF-8, and its encoding decides what is written ${where}. Name the right one with --encoding, or save the file as "CSV UTF-8".`;
    return { line, message, readings };
  }
}

function agrees(encoding: string, part: string): boolean {
  if (/^\p{ASCII}*$/u.test(part)) return true;
  const bytes = Uint8Array.from(part, (character) => BYTE_OF.get(character) ?? 0);
  return decodeAs(encoding, bytes) === part;
}
