import { id } from "ethers";
import { COIN_TYPE_ETH } from "../../names/coin-types";
import { firstText } from "../../names/text";
import type { RecordKey } from "./fields";

/** The key of the record that a resolver's log is about, or else what it is about, in words. */
export type Mention = { key: RecordKey } | { keyless: string };

type Reader = (data: string, topics: string[]) => Mention;

const textKey: Reader = (data) => {
  const key = firstText(data);
  return key ? { key: `text.${key}` } : { keyless: "a text record whose key is not text" };
};

const READERS = new Map(
  Object.entries<Reader>({
    "TextChanged(bytes32,string,string,string)": textKey,
    "TextChanged(bytes32,string,string)": textKey,
    "AddressChanged(bytes32,uint256,bytes)": (data) => {
      const coinType = BigInt(data.slice(0, 66).padEnd(3, "0"));
      return { key: coinType === COIN_TYPE_ETH ? "address" : `coin.${coinType}` };
    },
    "ContenthashChanged(bytes32,bytes)": () => ({ key: "contenthash" }),
    "PubkeyChanged(bytes32,bytes32,bytes32)": () => ({ key: "pubkey" }),
    "DNSZonehashChanged(bytes32,bytes,bytes)": () => ({ key: "zonehash" }),
    "InterfaceChanged(bytes32,bytes4,address)": (_, [, , interfaceId]) =>
      interfaceId ? { key: `interface.0x${interfaceId.slice(2, 10)}` } : { keyless: "an interface record" },
    "ABIChanged(bytes32,uint256)": (_, topics) =>
      Number(topics[2]) === 1 ? { key: "abi" } : { keyless: "an ABI that is not JSON" },
    "NameChanged(bytes32,string)": () => ({ key: "name" }),
    "DNSRecordChanged(bytes32,bytes,uint16,bytes)": () => ({ keyless: "its DNS records" }),
  }).map(([signature, reader]) => [id(signature), reader]),
);

/** The topics of the events that set a record. A resolver cannot list its keys, so they are found from these. */
export const RECORD_EVENTS = [...READERS.keys()];

export const mentionIn = ({ topics, data }: { topics: string[]; data: string }): Mention | undefined =>
  READERS.get(topics[0] ?? "")?.(data, topics);
