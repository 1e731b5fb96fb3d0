import { NO_VALUE, type RecordField } from "../../client/records/fields";
import { messageOf, NamesteadError } from "../../errors";
import { parseName } from "../../names/normalize";
import { type Meaning, meaningOf, parseCell, parseDeletions, parseOwner } from "./columns";
import type { Problem } from "./problems";
import type { Column, Table } from "./table";

export interface WantedRecord {
  field: RecordField;
  stored: string;
  line: number;
}

/** All that a file says about one name. */
export interface Row {
  /** In normal form. */
  name: string;
  /** The first line that has the name. */
  line: number;
  /** Whether it was written with a final dot, as a top-level name is when that is meant. */
  isAbsolute: boolean;
  /** In lowercase, as is every address until it is shown. */
  owner?: { address: string; line: number };
  records: WantedRecord[];
}

/** Normalises every cell and merges the rows of each name. A cell that is wrong is reported and left out. */
export function toRows(table: Table): { rows: Row[]; problems: Problem[] } {
  const problems = [...table.problems];
  const attempt = <T>(line: number, column: string, parse: () => T): T | undefined => {
    try {
      return parse();
    } catch (error) {
      problems.push({ line, column, message: messageOf(error) });
      return undefined;
    }
  };
  const meanings = new Map<Column, Meaning | undefined>(
    table.columns.map((column) => [
      column,
      attempt(column.line, column.header, () => meaningOf(column.header)),
    ]),
  );

  const rows = new Map<string, Row>();
  for (const { line, cells } of table.rows) {
    const names = cells.filter(([column]) => meanings.get(column) === "name").map(([, text]) => text.trim());
    const [input = ""] = names;
    if (new Set(names).size !== 1) {
      const message = input ? "This row has two different names." : "This row has no name.";
      problems.push({ line, column: "name", message });
    }
    const name = input && attempt(line, "name", () => parseName(input.replace(/\.$/, "")));
    // A row without a valid name is not kept, but its other cells are checked all the same.
    const row = rows.get(name ?? "") ?? {
      name: name ?? "",
      line,
      isAbsolute: input.endsWith("."),
      records: [],
    };
    if (name) rows.set(name, row);

    for (const [column, text] of cells) {
      const meaning = meanings.get(column);
      if (meaning === undefined || meaning === "name") continue;
      const isBlank = text.trim() === "" && (typeof meaning === "string" || !meaning.key.startsWith("text."));
      if (!isBlank) attempt(line, column.header, () => addCell(row, meaning, text, line));
    }
  }
  return { rows: [...rows.values()], problems };
}

function addCell(row: Row, meaning: Exclude<Meaning, "name">, text: string, line: number): void {
  const conflict = (earlier: { line: number }): Error =>
    new NamesteadError(
      `${row.name} already has another value for this, on line ${earlier.line}. Keep one of them.`,
    );

  if (meaning === "owner") {
    const address = parseOwner(text);
    row.owner ??= { address, line };
    if (row.owner.address !== address) throw conflict(row.owner);
    return;
  }
  const stored = meaning === "delete" ? NO_VALUE : parseCell(meaning, text);
  for (const field of meaning === "delete" ? parseDeletions(text) : [meaning]) {
    const earlier = row.records.find((record) => record.field.key === field.key);
    if (!earlier) row.records.push({ field, stored, line });
    else if (earlier.stored !== stored) throw conflict(earlier);
  }
}
