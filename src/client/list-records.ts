import { AbiCoder, dataSlice, id, toBigInt } from "ethers";
import { readLogs } from "../chain/logs";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import { exactText } from "../names/text";
import type { Context } from "./context";
import type { RecordKey } from "./records/fields";
import { getRecords, getResolver } from "./resolve";

const FIXED_KEYS: RecordKey[] = ["address", "contenthash", "pubkey", "abi", "name", "zonehash"];

const textKey = (data: string): RecordKey | undefined => {
  const key = exactText(AbiCoder.defaultAbiCoder().decode(["bytes"], data)[0]);
  return key ? `text.${key}` : undefined;
};

const KEY_IN_EVENT: Record<string, (data: string, topics: string[]) => RecordKey | undefined> = {
  [id("TextChanged(bytes32,string,string,string)")]: textKey,
  [id("TextChanged(bytes32,string,string)")]: textKey,
  [id("AddressChanged(bytes32,uint256,bytes)")]: (data) => {
    const coinType = toBigInt(dataSlice(data, 0, 32));
    return coinType === 60n ? "address" : `coin.${coinType}`;
  },
  [id("InterfaceChanged(bytes32,bytes4,address)")]: (_, topics) => `interface.0x${topics[2]?.slice(2, 10)}`,
};

/** Every record of `name` that is set, but for DNS records. The keys are found in its resolver's logs. */
export async function listRecords(
  context: Context,
  input: string,
): Promise<Partial<Record<RecordKey, string>>> {
  const name = parseName(input);
  const keys = new Set(FIXED_KEYS);

  const address = await getResolver(context, name);
  if (address) {
    const { PublicResolver } = context.manifest.contracts;
    const fromBlock = address === PublicResolver.address ? PublicResolver.blockNumber : 0;
    for (const { topics, data } of await readLogs(context.rpc, {
      address,
      fromBlock,
      topics: [Object.keys(KEY_IN_EVENT), namehash(name)],
    })) {
      try {
        keys.add(KEY_IN_EVENT[topics[0] ?? ""]?.(data, topics) ?? "address");
      } catch {
        // A resolver is any contract, and its events need not be well formed.
      }
    }
  }
  const records = Object.entries(await getRecords(context, name, [...keys]));
  return Object.fromEntries(records.flatMap(([key, value]) => (value ? [[key, value]] : [])));
}
