import { distance } from "fastest-levenshtein";

const PLAIN = ["owner", "address", "contenthash", "delete", "pubkey", "zonehash"];
const KEYED = ["text", "coin", "interface"];

/** Headers such as "Owner address" and "Wallet", without their spaces. */
const OTHER_WORDS: Array<[RegExp, string]> = [
  [/^(new|name)?owner(s?(addr(ess)?|account|wallet))?$|^ownedby$/, "owner"],
  [/^(eth(ereum)?|evm|wallet|account)?addr(ess)?\d*$|^wallet$/, "address"],
];

/** The column that a header we do not know was likely meant to be. To pass it over would lose its values. */
export function likelyColumn(header: string): string | undefined {
  const [, prefix = "", mark, key] = header.trim().match(/^([a-z]+)([^a-z0-9]+)(.+)$/is) ?? [];
  const kind = prefix.toLowerCase();
  const keyed = KEYED.find((known) => known === kind || (mark === "." && isNear(kind, known)));
  if (keyed) return `${keyed}.${keyed === "interface" ? "<id>" : key}`;

  const word = header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  if (KEYED.includes(word)) return `${word}.<key>`;
  return PLAIN.find((known) => isNear(word, known)) ?? OTHER_WORDS.find(([words]) => words.test(word))?.[1];
}

/** One slip in a short word, or two in a long one. Letters that have changed places count as one. */
function isNear(word: string, known: string): boolean {
  const sorted = (text: string): string => [...text].sort().join("");
  return distance(word, known) <= (known.length > 6 || sorted(word) === sorted(known) ? 2 : 1);
}
