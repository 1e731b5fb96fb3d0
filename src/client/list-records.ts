import { readLogs } from "../chain/logs";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import type { Context } from "./context";
import { getRecordResolver } from "./record-resolver";
import { mentionIn, RECORD_EVENTS } from "./records/events";
import type { RecordKey } from "./records/fields";
import { getRecords } from "./resolve";

/** Asked for even without a log, as a wildcard or off-chain resolver has none. */
const FIXED_KEYS: RecordKey[] = ["address", "contenthash", "pubkey", "abi", "name", "zonehash"];

/** Every record of `name` that is set, but for DNS records. The keys are found in its resolver's logs. */
export async function listRecords(
  context: Context,
  input: string,
): Promise<Partial<Record<RecordKey, string>>> {
  const name = parseName(input);
  const keys = new Set(FIXED_KEYS);

  const address = await getRecordResolver(context, name);
  if (address) {
    const { PublicResolver } = context.manifest.contracts;
    const fromBlock = address === PublicResolver.address ? PublicResolver.blockNumber : 0;
    for (const log of await readLogs(context.rpc, {
      address,
      fromBlock,
      topics: [RECORD_EVENTS, namehash(name)],
    })) {
      const mention = mentionIn(log);
      if (mention && "key" in mention) keys.add(mention.key);
    }
  }
  const records = Object.entries(await getRecords(context, name, [...keys]));
  return Object.fromEntries(records.flatMap(([key, value]) => (value ? [[key, value]] : [])));
}
