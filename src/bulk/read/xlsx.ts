// The libraries that read workbooks give a cell with #N/A as an empty one, unpack without a bound, and pad every
// row to the widest. So the few parts that hold text are read here (ECMA-376, part 1, section 18).
import { posix } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { NamesteadError } from "../../errors";
import { assertRowCount, type Cell, type Line } from "./table";

const MAX_UNPACKED_MEBIBYTES = 256;

type Attributes = Record<string, string | undefined>;
type Part = (path: string) => Uint8Array | undefined;

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** The rows that hold anything. */
  read(): Line[];
}

export function readSheets(bytes: Buffer): Sheet[] {
  const part = openArchive(bytes);
  const path = relationsOf(part, "").find(({ type }) => type === "officeDocument")?.path ?? "";
  if (path.endsWith(".bin")) throw new NamesteadError("it is an .xlsb workbook. Save it as .xlsx");
  if (!/workbook[^/]*\.xml$/.test(path)) {
    const kind = part("mimetype") ? "an OpenDocument file, such as .ods" : "a ZIP archive, but no workbook";
    throw new NamesteadError(`it is ${kind}. Save it as .xlsx, or as "CSV UTF-8"`);
  }

  const relations = relationsOf(part, path);
  const stringsPath = relations.find(({ type }) => type === "sharedStrings")?.path;
  const strings: string[] = [];
  if (stringsPath) walk(part(stringsPath), ["si"], (_, __, text) => strings.push(text));

  const sheets: Sheet[] = [];
  walk(part(path), ["sheet"], (_, { name = "", state = "visible", ...others }) => {
    const id = Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1];
    const sheet = relations.find((relation) => relation.id === id);
    if (sheet?.type === "worksheet")
      sheets.push({ name, isHidden: state !== "visible", read: () => readLines(part(sheet.path), strings) });
  });
  return sheets;
}

/** Unpacks a part when it is asked for. fflate writes no more than the size that the archive states. */
function openArchive(bytes: Buffer): Part {
  let room = MAX_UNPACKED_MEBIBYTES * 2 ** 20;
  return (path) => {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.toLowerCase() !== path.toLowerCase()) return false;
      room -= originalSize;
      if (room >= 0) return true;
      throw new NamesteadError(`it unpacks to more than ${MAX_UNPACKED_MEBIBYTES} MiB. Split it`);
    };
    try {
      return Object.values(unzipSync(bytes, { filter }))[0];
    } catch (error) {
      throw error instanceof NamesteadError ? error : damaged();
    }
  };
}

const damaged = (): Error =>
  new NamesteadError("it is a workbook that is cut short or damaged. Save it again");

function relationsOf(part: Part, path: string): Array<{ id?: string; type: string; path: string }> {
  const { dir, base } = posix.parse(path);
  const xml = part(posix.join(dir, "_rels", `${base}.rels`));
  const relations: ReturnType<typeof relationsOf> = [];
  if (xml) {
    walk(xml, ["Relationship"], (_, { Id: id, Type = "", Target = "" }) =>
      relations.push({ id, type: posix.basename(Type), path: posix.resolve("/", dir, Target).slice(1) }),
    );
  }
  return relations;
}

function readLines(xml: Uint8Array | undefined, strings: readonly string[]): Line[] {
  const lines: Line[] = [];
  let cells = new Map<number, Cell>();
  let [line, column, hasFormula] = [0, -1, false];
  // A row or a cell without a reference follows the one before it.
  walk(xml, ["row", "c", "f"], (tag, { r, t = "n" }, text) => {
    if (tag === "f") hasFormula = true;
    else if (tag === "c") {
      column = r ? columnIndex(r) : column + 1;
      const cell = cellOf(t, text, hasFormula, strings);
      if (cell !== "") cells.set(column, cell);
      hasFormula = false;
    } else {
      line = r ? Number(r) : line + 1;
      if (cells.size > 0) assertRowCount(lines.push({ line, cells }) - 1);
      [cells, column] = [new Map(), -1];
    }
  });
  return lines;
}

const columnIndex = (reference: string): number =>
  [...reference.replace(/\d+$/, "")].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;

function cellOf(type: string, value: string, hasFormula: boolean, strings: readonly string[]): Cell {
  if (type === "str" || type === "inlineStr") return value;
  if (value === "")
    return hasFormula
      ? { fault: "This formula has no stored result. Open the workbook, and save it again." }
      : "";
  if (type === "e") return { fault: `This cell shows the error ${value}.` };
  if (type === "s") {
    const text = strings[Number(value)];
    if (text === undefined) throw damaged();
    return text;
  }
  const kind = type === "b" ? "TRUE or FALSE" : `a number or a date (${value.slice(0, 50)})`;
  return {
    fault: `The spreadsheet keeps this cell as ${kind}, so what was typed is lost. Format the column as text, then enter the value again.`,
  };
}

/** Visits the end of each of `tags`, with the text in its `v` and `t` elements. Phonetic hints are left out. */
function walk(
  xml: Uint8Array | undefined,
  tags: readonly string[],
  visit: (tag: string, attributes: Attributes, text: string) => unknown,
): void {
  if (!xml) throw damaged();
  const open: string[] = [];
  let text = "";
  const addText = (more: string): void => {
    if (["t", "v"].includes(open.at(-1) ?? "") && open.at(-2) !== "rPh") text += more;
  };
  const parser = new SaxesParser<{ xmlns: false }>({ xmlns: false });
  parser.on("opentag", ({ name }) => open.push(name.slice(name.indexOf(":") + 1)));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", ({ attributes }) => {
    const tag = open.pop() ?? "";
    if (!tags.includes(tag)) return;
    visit(tag, attributes, unescapeText(text));
    text = "";
  });
  parser.on("error", () => {
    throw damaged();
  });
  parser.write(strFromU8(xml)).close();
}

/** XML cannot hold most control characters, so a workbook writes them as _x001B_. */
const unescapeText = (text: string): string =>
  text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
