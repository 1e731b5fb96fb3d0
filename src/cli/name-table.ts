import type { ListedName } from "../client/list-names";
import { count } from "../plural";
import { table } from "./output";

/** More names would push a question about them off the screen. */
export const SCREENFUL = 20;

/** Names with their owners, one a line. Beyond `most`, only their number is given. */
export function showNames(names: readonly ListedName[], most = Number.POSITIVE_INFINITY): string {
  const rows = table(names.slice(0, most).map(({ name, owner }) => [name, owner ?? "no owner"]));
  return names.length > most ? `${rows}\nand ${count(names.length - most, "more name")}` : rows;
}
