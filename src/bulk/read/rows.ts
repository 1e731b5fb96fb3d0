import { NO_VALUE, type RecordField } from "../../client/records/fields";
import { messageOf, NamesteadError } from "../../errors";
import { parseName } from "../../names/normalize";
import { count } from "../../plural";
import { bareValue, type Meaning, meaningOf, parseCell, parseDeletions, parseOwner } from "./columns";
import type { Problem } from "./problems";
import type { Cell, Column, Table } from "./table";

export interface WantedRecord {
  field: RecordField;
  stored: string;
  line: number;
}

/** All that a file says about one name. */
export interface Row {
  /** In normal form. */
  name: string;
  /** As it first stands in the file. */
  spelling: string;
  /** The first line that has the name. */
  line: number;
  /** Whether it was written with a final dot, as a top-level name is when that is meant. */
  isAbsolute: boolean;
  /** In lowercase, as is every address until it is shown. */
  owner?: { address: string; line: number };
  records: WantedRecord[];
}

/** Normalises every cell and merges the rows of each name. A cell that is wrong is reported and left out. */
export function toRows(table: Table): { rows: Row[]; problems: Problem[]; warnings: string[] } {
  const problems = [...table.problems];
  const attempt = <T>(place: Omit<Problem, "message">, parse: () => T): T | undefined => {
    try {
      return parse();
    } catch (error) {
      problems.push({ ...place, message: messageOf(error) });
      return undefined;
    }
  };
  const meanings = new Map<Column, Meaning | null | undefined>(
    table.columns.map((column) => [
      column,
      attempt({ line: column.line, column: column.header }, () => meaningOf(column.header)),
    ]),
  );

  const rows = new Map<string, Row>();
  for (const { line, cells: all } of table.rows) {
    const cells = all.filter(([column]) => meanings.get(column) !== null);
    if (cells.every(([, cell]) => typeof cell === "string" && cell.trim() === "")) continue;

    const names = cells.filter(([column]) => meanings.get(column) === "name").map(([, cell]) => cell);
    const spelling = attempt({ line, column: "name" }, () => onlyName(names)) ?? "";
    const name =
      spelling && attempt({ line, column: "name", spelling }, () => parseName(spelling.replace(/\.$/, "")));
    // A row without a valid name is not kept, but its other cells are checked all the same.
    const row = rows.get(name ?? "") ?? {
      name: name ?? "",
      spelling,
      line,
      isAbsolute: spelling.endsWith("."),
      records: [],
    };
    if (name) rows.set(name, row);

    for (const [column, cell] of cells) {
      const meaning = meanings.get(column);
      if (meaning && meaning !== "name")
        attempt({ line, column: column.header }, () => addCell(row, meaning, textOf(cell), line));
    }
  }
  const foreign = table.columns.filter((column) => meanings.get(column) === null);
  return { rows: [...rows.values()], problems, warnings: [...table.warnings, ...foreignNotice(foreign)] };
}

function foreignNotice(columns: readonly Column[]): string[] {
  if (columns.length === 0) return [];
  const headers = columns.map(({ header }) => JSON.stringify(header)).join(", ");
  return [
    `Passed over ${count(columns.length, "unknown column")}: ${headers}. A text record's is text.<key>.`,
  ];
}

function textOf(cell: Cell): string {
  if (typeof cell !== "string") throw new NamesteadError(cell.fault);
  return cell;
}

function onlyName(cells: readonly Cell[]): string {
  const [name, other] = new Set(cells.map((cell) => bareValue(textOf(cell))));
  if (!name) throw new NamesteadError("This row has no name.");
  if (other !== undefined) throw new NamesteadError("This row has two different names.");
  return name;
}

function addCell(row: Row, meaning: Exclude<Meaning, "name">, text: string, line: number): void {
  const conflict = (earlier: { line: number }): Error =>
    new NamesteadError(
      `${row.name} already has another value for this, on line ${earlier.line}. Keep one of them.`,
    );

  if (text.trim() === "" && (typeof meaning === "string" || !meaning.key.startsWith("text."))) return;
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
