import { coinTypeIn } from "../client/primary-name";
import { parseRecords, type RecordKey, type Records, recordField } from "../client/records/fields";
import { messageOf, UsageError } from "../errors";

export const RECORDS_HELP =
  "key=value, where key is address, contenthash, text.<key>, coin.<type>, pubkey, abi, interface.<id>, name or zonehash";

/** Records from arguments such as `text.url=https://example.com`. */
export function recordsFromArguments(pairs: readonly string[]): Records {
  const records: Records = Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = pair.match(/^(.+?)=(.*)$/s) ?? [];
      if (key === undefined)
        throw new UsageError(
          `${JSON.stringify(pair)} is not a record. Write key=value, as in text.url=https://example.com.`,
        );
      return [key, value];
    }),
  );
  asUsage(() => parseRecords(records));
  return records;
}

export const recordKeyFromArgument = (text: string): RecordKey => asUsage(() => recordField(text).key);

/** The value of `--coin`. Without one, this chain. */
export const coinTypeFromArgument = (coinType?: string): bigint => asUsage(() => coinTypeIn({ coinType }));

function asUsage<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}
