import type { VNode } from "preact";
import { parseRecords, type Records, recordField } from "../../client/records/fields";
import { groupBy } from "../../group-by";

export type RecordRow = [key: string, value: string];

/** The keys that are suggested, each with a hint at its value. */
const EXAMPLES = new Map([
  ["address", "0x…"],
  ["text.url", "https://…"],
  ["text.email", "name@example.com"],
  ["text.description", "A line about it"],
  ["text.avatar", "https://… or data:image/…"],
  ["contenthash", "ipfs://…"],
  ["coin.btc", "A Bitcoin address"],
  ["coin.sol", "A Solana address"],
  ["coin.base", "An address on Base"],
  ["coin.op", "An address on Optimism"],
]);

/** The records in `rows`, but for those that are as in `before`. Throws with the reason when one is wrong. */
export function recordsOf(rows: RecordRow[], before?: Map<string, string>): Records {
  const filled = rows
    .filter(([, value]) => value !== "")
    .map(
      ([key, value]): RecordRow =>
        before?.get(key) === value
          ? [key, value]
          : [key.trim(), key.trim().startsWith("text.") ? value : value.trim()],
    );
  // `coin.btc` and `coin.0` are one record.
  const twice = [...groupBy(filled, ([key]) => recordField(key).key).values()].find(
    (same) => same.length > 1,
  );
  if (twice) throw new Error(`There are two values for ${twice[0][0]}.`);

  const records = Object.fromEntries(filled.filter(([key, value]) => before?.get(key) !== value));
  parseRecords(records);
  return records;
}

export function RecordInputs({
  rows,
  onChange,
}: {
  rows: RecordRow[];
  onChange(rows: RecordRow[]): void;
}): VNode {
  const plain = { autocapitalize: "none", autocomplete: "off", spellcheck: false } as const;
  return (
    <fieldset>
      <legend>Records</legend>
      <datalist id="record-keys">
        {[...EXAMPLES.keys()].map((key) => (
          <option key={key} value={key} />
        ))}
      </datalist>
      {rows.map(([key, value], index) => (
        <div class="record-row" key={index}>
          <input
            {...plain}
            aria-label={`Key ${index + 1}`}
            list="record-keys"
            placeholder="text.url"
            value={key}
            onInput={({ currentTarget }) => onChange(rows.with(index, [currentTarget.value, value]))}
          />
          <textarea
            {...plain}
            aria-label={`Value of ${key || `key ${index + 1}`}`}
            rows={1}
            placeholder={EXAMPLES.get(key)}
            value={value}
            onInput={({ currentTarget }) => onChange(rows.with(index, [key, currentTarget.value]))}
          />
          <button
            type="button"
            class="quiet"
            aria-label={`Remove ${key || `key ${index + 1}`}`}
            onClick={() => onChange(rows.toSpliced(index, 1))}
          >
            Remove
          </button>
        </div>
      ))}
      <button type="button" class="quiet" onClick={() => onChange([...rows, ["", ""]])}>
        + Add a record
      </button>
    </fieldset>
  );
}
