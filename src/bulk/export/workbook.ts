import { Zip, ZipDeflate } from "fflate";
import { joined } from "../../chunks";
import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import { columnsOf, type Entries } from "./formats";
import { FIXED_PARTS, SHEET_END, SHEET_PATH, sheetStart, TEXT_STYLE } from "./workbook-parts";

// Excel's limits. The header takes a row.
const MAX_NAMES = 1_048_575;
const MAX_COLUMNS = 16_384;
const MAX_CELL_LENGTH = 32_767;
/** Sizes in a zip file have 32 bits. */
const MAX_PART_BYTES = 2 ** 32 - 1;

/** An .xlsx file in pieces. Every cell is text, so that none is run as a formula or turned into a number. */
export function toWorkbook(entries: Entries): Generator<Uint8Array> {
  if (entries.length > MAX_NAMES)
    throw new NamesteadError(
      `A workbook's sheet holds ${count(MAX_NAMES, "name")} at most, and there are ${count(entries.length, "name")}. Export to a .csv or .json file.`,
    );
  const columns = columnsOf(entries);
  if (columns.length > MAX_COLUMNS)
    throw new NamesteadError(
      `A workbook cannot hold ${count(columns.length, "column")}. Export to a .json file.`,
    );
  for (const entry of entries) {
    if (Object.entries(entry).some((texts) => texts.some(({ length }) => length > MAX_CELL_LENGTH)))
      throw new NamesteadError(
        `A record of ${entry.name} is too long for a workbook's cell. Export to a .json file.`,
      );
  }
  return zipped({ ...FIXED_PARTS, [SHEET_PATH]: joined(sheetOf(columns, entries)) });
}

function* sheetOf(columns: readonly string[], entries: Entries): Generator<string> {
  const letters = columns.map((_, index) => lettersOf(index));
  let number = 0;
  const rowOf = (texts: ReadonlyArray<string | undefined>): string => {
    number++;
    const cells = texts.map((text, index) => (text ? cellOf(`${letters[index]}${number}`, text) : ""));
    return `<row r="${number}">${cells.join("")}</row>`;
  };
  yield sheetStart(columns.length);
  yield rowOf(columns);
  for (const entry of entries) yield rowOf(columns.map((column) => entry[column]));
  yield SHEET_END;
}

/** A to Z, then AA. */
const lettersOf = (index: number): string =>
  (index < 26 ? "" : lettersOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** The text is in the cell, because a table of shared strings would have to be held whole. */
const cellOf = (place: string, text: string): string =>
  `<c r="${place}" s="${TEXT_STYLE}" t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`;

/** What XML would refuse or change, and an underscore that would pass for an escape. */
const UNWRITABLE = /(?![\t\n])[\p{Cc}\p{Noncharacter_Code_Point}\ufffd]|_(?=x[0-9A-Fa-f]{4})/gu;

const escapeText = (text: string): string =>
  text
    .replace(UNWRITABLE, asEscapes)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");

const asEscapes = (character: string): string =>
  character
    .split("")
    .map((unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`)
    .join("");

function* zipped(parts: Record<string, Iterable<string>>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [path, pieces] of Object.entries(parts)) {
    const part = new ZipDeflate(path);
    zip.add(part);
    for (const piece of pieces) {
      part.push(Buffer.from(piece));
      if (part.size > MAX_PART_BYTES)
        throw new NamesteadError("a workbook's sheet cannot pass 4 GiB. Export to a .csv or .json file");
      yield* ready.splice(0);
    }
    part.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
