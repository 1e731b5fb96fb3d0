import writeXlsxFile from "write-excel-file/node";
import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import { toGrid } from "./formats";
import type { Entry } from "./names";

// Excel's limits.
const MAX_COLUMNS = 16_384;
const MAX_CELL_LENGTH = 32_767;
/** An address fits. */
const COLUMN_WIDTH = 46;

/** An .xlsx file in which every cell is text, so that none is run as a formula or turned into a number. */
export async function toWorkbook(entries: readonly Entry[]): Promise<Buffer> {
  const grid = toGrid(entries);
  const [header = []] = grid;
  if (header.length > MAX_COLUMNS)
    throw new NamesteadError(
      `A workbook cannot hold ${count(header.length, "column")}. Export to a .json file.`,
    );
  const tooLong = grid.find((row) => row.some((text) => text.length > MAX_CELL_LENGTH));
  if (tooLong)
    throw new NamesteadError(
      `A record of ${tooLong[0]} is too long for a workbook's cell. Export to a .json file.`,
    );

  const cells = grid.map((row) =>
    row.map((text) => ({ value: escapeText(text), type: String, format: "@" })),
  );
  const columns = header.map(() => ({ width: COLUMN_WIDTH }));
  return writeXlsxFile(cells, { sheet: "Names", columns, stickyRowsCount: 1 }).toBuffer();
}

/** What XML would refuse or change, and an underscore that would pass for an escape. */
const UNWRITABLE = /(?![\t\n])[\p{Cc}\p{Noncharacter_Code_Point}\ufffd]|_(?=x[0-9A-Fa-f]{4})/gu;

/** The library keeps its strings in a plain object, where it would take "constructor" for one that it has. */
const escapeText = (text: string): string => text.replace(text in {} ? /^./ : UNWRITABLE, asEscapes);

const asEscapes = (character: string): string =>
  character
    .split("")
    .map((unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`)
    .join("");
