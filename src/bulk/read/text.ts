import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { hasCode, messageOf, NamesteadError, UsageError } from "../../errors";
import { exactText } from "../../names/text";
import { decodeUnicode, withoutMarks } from "../../unicode";
import { decodeAs, USUAL_CODE_PAGE } from "./code-pages";
import { Guess } from "./guess";

const MAX_MEBIBYTES = 64;
const MAX_BYTES = MAX_MEBIBYTES * 2 ** 20;

export interface TextFile {
  text: string;
  warnings: string[];
  /** Present when the text is a guess. */
  guess?: Guess;
}

/** Reads a file of a bounded size. What `parse` throws is given as the reason why it cannot be read. */
export async function parseFile<T>(path: string, parse: (bytes: Buffer) => T): Promise<T> {
  try {
    return parse(await readBytes(path));
  } catch (cause) {
    if (cause instanceof UsageError) throw cause;
    throw new NamesteadError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  }
}

async function readBytes(path: string): Promise<Buffer> {
  const bytes = await buffer(createReadStream(path, { end: MAX_BYTES })).catch((error: unknown) => {
    if (hasCode(error, "ENOENT")) throw new NamesteadError("there is no such file");
    throw hasCode(error, "EISDIR") ? new NamesteadError("it is a folder") : error;
  });
  if (bytes.length > MAX_BYTES) throw new NamesteadError(`it is larger than ${MAX_MEBIBYTES} MiB. Split it`);
  return bytes;
}

/** The text of a file in the encoding with this WHATWG label, or else in whichever a spreadsheet has saved. */
export function decodeText(bytes: Buffer, label?: string): TextFile {
  const encoding = label === undefined ? undefined : encodingOf(label);
  const text = decodeUnicode(bytes);
  if (text !== undefined) {
    // Text in a code page is hardly ever valid Unicode by chance.
    if (!encoding || encoding.startsWith("utf-") || /^\p{ASCII}*$/u.test(text)) return { text, warnings: [] };
    throw new NamesteadError(`it is Unicode, which ${encoding} would garble. Leave out --encoding`);
  }

  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  const isUtf8 = (line: string): boolean => exactText(Buffer.from(line, "latin1")) !== undefined;
  const legacy = lines.findIndex((line) => !isUtf8(line)) + 1;
  const modern = lines.findIndex((line) => /[\x80-\xff]/.test(line) && isUtf8(line)) + 1;
  // In a code page of two bytes a letter, a short line may well be valid UTF-8 too.
  if (modern > 0 && !/^(shift_jis|gb|big5|euc-)/.test(encoding ?? "")) {
    throw new NamesteadError(
      `it mixes encodings: line ${modern} is UTF-8, and line ${legacy} is not. Save it all as UTF-8, or give --encoding if it is Chinese, Japanese or Korean`,
    );
  }
  if (encoding) return { text: decodeStrictly(bytes, encoding), warnings: [] };
  return {
    text: withoutMarks(decodeAs(USUAL_CODE_PAGE, bytes)),
    warnings: [`Line ${legacy} is not UTF-8, so the file was read as Windows-1252.`],
    guess: new Guess(bytes),
  };
}

function encodingOf(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new UsageError(
      `${JSON.stringify(label)} is not an encoding. Give a WHATWG label, such as utf-8, windows-1252, windows-1250, macintosh or shift_jis.`,
    );
  }
}

function decodeStrictly(bytes: Buffer, encoding: string): string {
  const text = decodeAs(encoding, bytes);
  // Some code pages read the bytes that they lack as control characters.
  const fault = text.search(/[\ufffd\x80-\x9f]/);
  if (fault < 0) return withoutMarks(text);
  const line = text.slice(0, fault).split(/\r\n?|\n/).length;
  throw new NamesteadError(`line ${line} is not valid ${encoding}. Check --encoding`);
}
