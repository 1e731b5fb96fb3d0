// Searches in names and labels, written so that an index of `domain` can answer them.
import { lettersAndPairs, SORTED_LENGTH, sortedPrefix } from "../indexer/layout";

export type Search = "contains" | "starts_with" | "ends_with";

/** Each further pair is one more list to read, and narrows little. */
const MAX_PAIRS = 16;

export function likePattern(test: Search, text: string): string {
  const literal = text.replace(/[\\%_]/g, "\\$&");
  return `${test === "starts_with" ? "" : "%"}${literal}${test === "ends_with" ? "" : "%"}`;
}

/** `text` in the case that names have. Normal form is lowercase, but for Cherokee. */
export const inCaseOfNames = (text: string): string =>
  text.toLowerCase().replace(/\p{Script=Cherokee}/gu, (letter) => letter.toUpperCase());

/** SQL for a search in `column`, which is the name or the label of the row `alias`. `bind` makes a parameter. */
export function searchNames(
  alias: string,
  column: string,
  test: Search,
  text: string,
  bind: (text: string) => string,
): string {
  const matches = (): string => `${alias}.${column} like ${bind(likePattern(test, text))}`;
  // The planner takes two conditions to be independent, and would expect too few rows. It cannot see into this one.
  const confirmed = (hint: string): string => `${hint} and coalesce(${matches()}, false)`;

  if (test === "starts_with") {
    const head = text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(SORTED_LENGTH)).read);
    const range = `${sortedPrefix(`${alias}.${column}`)} like ${bind(likePattern(test, head))}`;
    return head === text ? range : confirmed(range);
  }
  // Nearly every name has the trigrams of the TLD, and reading their lists takes longer as names are added.
  const stem = test === "ends_with" ? text.slice(0, text.lastIndexOf(".") + 1) : "";
  if (hasTrigrams(stem)) return confirmed(`${alias}.${column} like ${bind(likePattern("contains", stem))}`);
  if (text === "" || hasTrigrams(text)) return matches();

  // Postgres cuts the text, as it cut the names. A label's pairs are among its name's.
  const wanted = test === "ends_with" ? `${text}.` : text;
  const length = Math.min(Math.max([...wanted].length - 1, 1), MAX_PAIRS);
  const bound = bind(wanted);
  const pairs = Array.from({ length }, (_, index) => `substr(${bound}, ${index + 1}, 2)`);
  return confirmed(`${lettersAndPairs(`${alias}.name`)} @> array[${pairs.join(", ")}]`);
}

/** pg_trgm needs three letters in a row. It passes over emoji, and in some locales over all but ASCII. */
const hasTrigrams = (text: string): boolean => /[a-z0-9]{3}/i.test(text) && /^\p{ASCII}*$/u.test(text);
