import { NO_VALUE, type RecordField, recordField } from "../../client/records/fields";
import { messageOf, NamesteadError } from "../../errors";
import { likelyColumn } from "./near-columns";

export type Meaning = "name" | "owner" | "delete" | RecordField;

const addressField = recordField("address");

/** What a spreadsheet makes of hex digits: 4.63E+47, or a long run of decimal ones. */
const MANGLED_NUMBER = /^(\d+([.,]\d+)?e\+?\d{1,3}|\d[\d,. ]{40,})$/i;

/** What the column with this header holds, or null when it is not for us. Throws when it is nearly one of ours. */
export function meaningOf(header: string): Meaning | null {
  const key = keyOf(header);
  if (key === "name" || key === "owner" || key === "delete") return key;
  try {
    return recordField(key);
  } catch (error) {
    if (key.startsWith("coin.")) throw error;
    const likely = likelyColumn(header);
    if (likely === undefined) return null;
    throw new NamesteadError(
      `This column is unknown. Did you mean ${likely}? If not, give it a header that is unlike ours.`,
    );
  }
}

/** Text keys are case-sensitive, so one keeps its case unless the whole header was capitalised. */
function keyOf(header: string): string {
  if (header.startsWith("text.")) return header;
  const trimmed = header.trim();
  const keepsCase = trimmed.startsWith("text.") || /^text\..*[a-z][A-Z]/.test(`t${trimmed.slice(1)}`);
  return keepsCase && /^text\./i.test(trimmed) ? `text.${trimmed.slice(5)}` : trimmed.toLowerCase();
}

/** A cell without its spaces, and without the apostrophe or the `="…"` that keeps a spreadsheet from changing it. */
export const bareValue = (cell: string): string =>
  cell
    .trim()
    .replace(/^="(.*)"$|^'(.+)$/s, "$1$2")
    .trim();

/** The stored form of a cell. Only a text record keeps the spaces around it. */
export function parseCell(field: RecordField, cell: string): string {
  if (field.key.startsWith("text.") || field.key === "abi") return field.parse(cell);
  const text = bareValue(cell);
  try {
    return field.parse(text);
  } catch (error) {
    if (!MANGLED_NUMBER.test(text)) throw error;
    throw new NamesteadError(
      `A spreadsheet has turned this value into the number ${text.slice(0, 50)}, and digits are lost. Format the column as text, then paste the values in again.`,
    );
  }
}

/** The records that a cell of the column `delete` lists. Any value could be a text record's, so none is a marker. */
export function parseDeletions(cell: string): RecordField[] {
  return (cell.match(/[^\s,;]+/g) ?? []).map((key) => {
    try {
      return recordField(key);
    } catch (error) {
      throw new NamesteadError(
        `${messageOf(error)} This column lists the records to delete. To delete a name, run "namestead delete".`,
      );
    }
  });
}

/** The owner in a cell, in lowercase. */
export function parseOwner(cell: string): string {
  const owner = parseCell(addressField, cell);
  if (owner === NO_VALUE) throw new NamesteadError("The zero address cannot own a name.");
  return owner;
}
