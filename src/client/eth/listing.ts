import type { Reader } from "../survey/read-many";
import type { ListedName } from "../survey/subnames";
import { readTerms } from "./status";

/** Gives each name its true owner in place of the registry's, and its terms where it has any. */
export async function withTerms(reader: Reader, names: readonly ListedName[]): Promise<ListedName[]> {
  const terms = await readTerms(
    reader,
    names.map(({ name }) => name),
  );
  return names.map((entry) => {
    const status = terms.get(entry.name);
    if (!status) return entry;
    const { owner, expiry, wrapped, state } = status;
    return {
      ...entry,
      owner,
      ...(expiry !== null && { expiry }),
      ...(wrapped && { wrapped }),
      ...((state === "grace" || state === "lapsed") && { state }),
    };
  });
}
