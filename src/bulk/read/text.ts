import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { hasCode, messageOf, NamesteadError } from "../../errors";
import { exactText } from "../../names/text";

const MAX_MEBIBYTES = 64;
const MAX_BYTES = MAX_MEBIBYTES * 2 ** 20;

/** The first bytes of a ZIP archive, as in .xlsx and .ods, and of an .xls file. */
const WORKBOOK_SIGNATURES = ["504b0304", "d0cf11e0"];

export interface TextFile {
  text: string;
  warnings: string[];
}

/** Parses a file in any encoding that a spreadsheet saves. What `parse` throws is given as the reason. */
export async function parseFile<T>(path: string, parse: (file: TextFile) => T): Promise<T> {
  try {
    return parse(await readText(path));
  } catch (cause) {
    throw new NamesteadError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  }
}

async function readText(path: string): Promise<TextFile> {
  const bytes = await buffer(createReadStream(path, { end: MAX_BYTES })).catch((error: unknown) => {
    if (hasCode(error, "ENOENT")) throw new NamesteadError("there is no such file");
    throw hasCode(error, "EISDIR") ? new NamesteadError("it is a folder") : error;
  });
  if (bytes.length > MAX_BYTES) throw new NamesteadError(`it is larger than ${MAX_MEBIBYTES} MiB. Split it`);

  const { text, warnings } = decode(bytes);
  // Old Windows tools end a file with Ctrl-Z.
  return { text: (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^\ufeff+/, ""), warnings };
}

function decode(bytes: Buffer): TextFile {
  const start = bytes.toString("hex", 0, 4);
  if (WORKBOOK_SIGNATURES.includes(start)) throw new NamesteadError("it is a workbook. Save it as CSV");
  if (/^(0000|....0000)/.test(start)) throw new NamesteadError("it is UTF-32, or not text. Save it as UTF-8");
  if (/^(fffe|..00)/.test(start)) return decodeUtf16(bytes, "utf-16le");
  if (/^(feff|00)/.test(start)) return decodeUtf16(bytes, "utf-16be");

  const text = exactText(bytes);
  return text === undefined ? decodeWindows1252(bytes) : { text, warnings: [] };
}

function decodeUtf16(bytes: Buffer, encoding: string): TextFile {
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), warnings: [] };
  } catch {
    throw new NamesteadError("it starts as UTF-16, but is cut short or damaged. Save it again as UTF-8");
  }
}

function decodeWindows1252(bytes: Buffer): TextFile {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  const isUtf8 = (line: string): boolean => exactText(Buffer.from(line, "latin1")) !== undefined;
  const legacy = lines.findIndex((line) => !isUtf8(line)) + 1;
  const modern = lines.findIndex((line) => /[\x80-\xff]/.test(line) && isUtf8(line)) + 1;
  if (modern > 0) {
    throw new NamesteadError(
      `it mixes encodings: line ${modern} is UTF-8, and line ${legacy} is not. Save it all as UTF-8`,
    );
  }
  return {
    // Without `stream`, Node.js 20 decodes as Latin-1, and loses € and curly quotes.
    text: new TextDecoder("windows-1252").decode(bytes, { stream: true }),
    warnings: [`Line ${legacy} is not UTF-8, so the file was read as Windows-1252.`],
  };
}
