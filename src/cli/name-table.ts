import { showTime } from "../client/eth/units";
import type { ListedName } from "../client/list-names";
import { count } from "../plural";
import { table } from "./output";

/** More names would push a question about them off the screen. */
export const SCREENFUL = 20;

function termsOf({ expiry, wrapped, state }: ListedName): string[] {
  if (state === "lapsed") return [state];
  const until =
    expiry === undefined
      ? []
      : [`${state === "grace" ? "in grace, expired" : "expires"} ${showTime(expiry)}`];
  const terms = [...(wrapped ? ["wrapped"] : []), ...until];
  return terms.length > 0 ? [terms.join(", ")] : [];
}

/** Names with their owners, one a line. Beyond `most`, only their number is given. */
export function showNames(names: readonly ListedName[], most = Number.POSITIVE_INFINITY): string {
  const rows = table(
    names.slice(0, most).map((listed) => [listed.name, listed.owner ?? "no owner", ...termsOf(listed)]),
  );
  return names.length > most ? `${rows}\nand ${count(names.length - most, "more name")}` : rows;
}
