import { NamesteadError } from "./errors";
import { exactText } from "./names/text";

/**
 * The text of a file in UTF-8 or, as Windows PowerShell writes, UTF-16. Undefined when it is in a code page,
 * which no byte names. What it throws follows "Cannot read the file:".
 */
export function decodeUnicode(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(0000|....0000)/.test(start)) throw new NamesteadError("it is UTF-32, or not text. Save it as UTF-8");
  if (/^(fffe|..00)/.test(start)) return withoutMarks(decodeUtf16(bytes, "utf-16le"));
  if (/^(feff|00)/.test(start)) return withoutMarks(decodeUtf16(bytes, "utf-16be"));

  const text = exactText(bytes);
  return text && withoutMarks(text);
}

/** Drops byte-order marks, and the Ctrl-Z with which old Windows tools end a file. */
export const withoutMarks = (text: string): string =>
  (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^\ufeff+/, "");

function decodeUtf16(bytes: Buffer, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new NamesteadError("it starts as UTF-16, but is cut short or damaged. Save it again as UTF-8");
  }
}
