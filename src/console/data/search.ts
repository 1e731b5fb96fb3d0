import { type Manifest, tldsOf } from "../../chain/manifest";
import { messageOf } from "../../errors";
import { parseName } from "../../names/normalize";

export interface Search {
  /** The names that the text may stand for: itself, or its label beneath each registrar. */
  candidates: string[];
  /** What to look for inside names. */
  fragment: string;
  /** Why the text is no name. */
  problem?: string;
}

export function parseSearch(text: string, manifest: Manifest): Search {
  try {
    const name = parseName(text.replace(/\.$/, ""));
    const candidates = name.includes(".") ? [name] : tldsOf(manifest).map((tld) => `${name}.${tld}`);
    return { candidates, fragment: name };
  } catch (error) {
    return { candidates: [], fragment: text.toLowerCase(), problem: messageOf(error) };
  }
}
