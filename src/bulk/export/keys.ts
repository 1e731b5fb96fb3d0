import { id, ZeroAddress } from "ethers";
import { readLogs } from "../../chain/logs";
import type { Context } from "../../client/context";
import { firstText } from "../labels";
import { type Holding, publicResolverOf } from "../state";

/** A record that an event is about: its column, or what it is when it can have none. */
export type Mention = { key: string } | { unwritable: string };

type Reader = (data: string, topics: string[]) => Mention;

const textKey: Reader = (data) => {
  const key = firstText(data);
  // A header cannot hold these: a line break in it would set the file's line ending.
  return key && !/[\r\n]/.test(key)
    ? { key: `text.${key}` }
    : { unwritable: "a text record whose key cannot be a column" };
};

const READERS = new Map(
  Object.entries<Reader>({
    "TextChanged(bytes32,string,string,string)": textKey,
    "TextChanged(bytes32,string,string)": textKey,
    "AddressChanged(bytes32,uint256,bytes)": (data) => {
      const coinType = BigInt(data.slice(0, 66).padEnd(3, "0"));
      return { key: coinType === 60n ? "address" : `coin.${coinType}` };
    },
    "ContenthashChanged(bytes32,bytes)": () => ({ key: "contenthash" }),
    "PubkeyChanged(bytes32,bytes32,bytes32)": () => ({ key: "pubkey" }),
    "DNSZonehashChanged(bytes32,bytes,bytes)": () => ({ key: "zonehash" }),
    "InterfaceChanged(bytes32,bytes4,address)": (_, topics) => ({
      key: `interface.0x${topics[2]?.slice(2, 10)}`,
    }),
    "ABIChanged(bytes32,uint256)": (_, topics) =>
      Number(topics[2]) === 1 ? { key: "abi" } : { unwritable: "an ABI that is not JSON" },
    "NameChanged(bytes32,string)": () => ({ unwritable: "its name record" }),
    "DNSRecordChanged(bytes32,bytes,uint16,bytes)": () => ({ unwritable: "its DNS records" }),
  }).map(([signature, reader]) => [id(signature), reader]),
);
const VERSION_CHANGED = id("VersionChanged(bytes32,uint64)");

/**
 * The records that each node's own resolver has announced since it last cleared them. A resolver cannot
 * list its keys, and its logs may be out of date, so they say only what to ask it for.
 */
export async function readMentions(
  context: Context,
  holdings: ReadonlyMap<string, Holding>,
): Promise<Map<string, Mention[]>> {
  const mentions = new Map<string, Mention[]>();
  for (const address of new Set([...holdings.values()].map(({ resolver }) => resolver))) {
    if (address === ZeroAddress) continue;
    const isOurs = address === publicResolverOf(context);
    const logs = await readLogs(context.rpc, {
      address,
      topics: [[VERSION_CHANGED, ...READERS.keys()]],
      fromBlock: isOurs ? context.manifest.contracts.PublicResolver.blockNumber : 0,
    });
    for (const { topics, data } of logs) {
      const [event = "", node = ""] = topics;
      if (holdings.get(node)?.resolver !== address) continue;
      const reader = READERS.get(event);
      if (reader) mentions.set(node, [...(mentions.get(node) ?? []), reader(data, topics)]);
      else mentions.delete(node);
    }
  }
  return mentions;
}
