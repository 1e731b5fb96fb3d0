import { type Manifest, tldsOf } from "../chain/manifest";
import { looksLikeAddress } from "../names/address";
import { labelsOf } from "../names/hash";
import { parseName } from "../names/normalize";

/**
 * The page that `/alice.test` or `/0x…` stands for. `/favicon.ico` is a valid name too, so one that is
 * not beneath a registrar counts only when a person has asked.
 */
export function pageFor(word: string, manifest: Manifest, isPerson: boolean): string | undefined {
  if (looksLikeAddress(word)) return `/account/${word}`;
  let name: string;
  try {
    name = parseName(word);
  } catch {
    return undefined;
  }
  const isMeant = tldsOf(manifest).includes(labelsOf(name).at(-1) ?? "") || (isPerson && name.includes("."));
  return isMeant ? `/name/${encodeURIComponent(name)}` : undefined;
}
