import { ZeroAddress } from "ethers";
import type { Context } from "../../client/context";
import { NO_VALUE, type RecordField, recordField } from "../../client/records/fields";
import { type Holding, type RecordQuery, readRecords } from "../../client/survey/holdings";
import { COIN_TYPE_DEFAULT } from "../../names/coin-types";
import type { MentionsOf } from "./keys";

const DEFAULT_ADDRESS = `coin.${COIN_TYPE_DEFAULT}`;

export interface NameRecords {
  /** By column, as people write them. */
  cells: Record<string, string>;
  /** What the name also has, which no cell can give back exactly. */
  unwritable: Set<string>;
}

/** The records of each node that has a resolver. */
export async function readAllRecords(
  context: Context,
  holdings: ReadonlyArray<Holding & { node: string }>,
  mentionsOf: MentionsOf,
): Promise<Map<string, NameRecords>> {
  const fields = new Map<string, RecordField | undefined>();
  const records = new Map<string, NameRecords>();
  const queries: Array<RecordQuery & { into: NameRecords }> = [];

  for (const { node, resolver } of holdings) {
    if (resolver === ZeroAddress) continue;
    const into: NameRecords = { cells: {}, unwritable: new Set() };
    records.set(node, into);
    const keys = new Set(["address"]);
    for (const mention of mentionsOf(resolver, node)) {
      if ("key" in mention) keys.add(mention.key);
      else into.unwritable.add(mention.unwritable);
    }
    for (const key of keys) {
      if (!fields.has(key))
        fields.set(
          key,
          attempt(() => recordField(key)),
        );
      const field = fields.get(key);
      if (field) queries.push({ node, resolver, field, into, lacksDefault: !keys.has(DEFAULT_ADDRESS) });
    }
  }

  const answers = await readRecords(context, queries);
  for (const [index, { field, into }] of queries.entries()) {
    const stored = answers[index] ?? NO_VALUE;
    if (stored === NO_VALUE) continue;
    const text = field.format(stored);
    // Any address reads back, and a second checksum for each name would be slow.
    if (field.key === "address" || attempt(() => field.parse(text)) === stored) into.cells[field.key] = text;
    else into.unwritable.add(`${field.key}, whose bytes are not valid for it`);
  }
  return records;
}

/** Keys and values come from anyone. */
function attempt<T>(parse: () => T): T | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}
