import { AbiCoder, id, type Result, ZeroHash } from "ethers";
import { addressInWord, nullIfZero } from "../../names/address";
import { dnsLabels, lossyText } from "../../names/text";
import { mentionIn } from "./events";
import { NO_VALUE, recordField } from "./fields";

type Values = Record<string, string | null>;

export interface Change {
  /** The contract's own name for the event. */
  event: string;
  /** What was written. Null is a deletion. An event that leaves the value out gives only `record`, the key. */
  values: Values;
}

type RawEvent = { topics: string[]; data: string };

/** The types in an event's data, with `bytes` for text, which may not be UTF-8; and what they say. */
type Reader = [types: string[], read: (args: Result, log: RawEvent) => Values];

const account = (key: string): Reader => [["address"], ([address]) => ({ [key]: nullIfZero(address) })];

/** For an event whose last argument is the new value of a record. */
const record = (...types: string[]): Reader => [types, (args, log) => written(log, args.at(-1))];

function written(log: RawEvent, value: string): Values {
  const mention = mentionIn(log);
  if (!mention || "keyless" in mention) return { record: mention?.keyless ?? null, bytes: value };
  const field = recordField(mention.key);
  const isZero = !mention.key.startsWith("text.") && /^0x0*$/.test(value);
  return { [field.key]: value === NO_VALUE || isZero ? null : field.format(value) };
}

const withoutValue: Reader = [
  [],
  (_, log) => {
    const mention = mentionIn(log);
    return { record: mention && "key" in mention ? mention.key : (mention?.keyless ?? null) };
  },
];

const IN_REGISTRY: Record<string, Reader> = {
  "Transfer(bytes32,address)": account("owner"),
  "NewResolver(bytes32,address)": account("resolver"),
  "NewTTL(bytes32,uint64)": [["uint64"], ([ttl]) => ({ ttl: String(ttl) })],
};

const IN_RESOLVER: Record<string, Reader> = {
  "AddrChanged(bytes32,address)": account("address"),
  "AddressChanged(bytes32,uint256,bytes)": record("uint256", "bytes"),
  "TextChanged(bytes32,string,string,string)": record("bytes", "bytes"),
  "TextChanged(bytes32,string,string)": withoutValue,
  "ContenthashChanged(bytes32,bytes)": record("bytes"),
  "NameChanged(bytes32,string)": record("bytes"),
  "PubkeyChanged(bytes32,bytes32,bytes32)": [["bytes32", "bytes32"], (_, log) => written(log, log.data)],
  "InterfaceChanged(bytes32,bytes4,address)": record("address"),
  "ABIChanged(bytes32,uint256)": withoutValue,
  "DNSZonehashChanged(bytes32,bytes,bytes)": record("bytes", "bytes"),
  "DNSRecordChanged(bytes32,bytes,uint16,bytes)": [
    ["bytes", "uint16", "bytes"],
    ([name, type, bytes]) => ({ dnsName: dnsText(name), type: String(type), bytes }),
  ],
  "DNSRecordDeleted(bytes32,bytes,uint16)": [
    ["bytes", "uint16"],
    ([name, type]) => ({ dnsName: dnsText(name), type: String(type), bytes: null }),
  ],
  "VersionChanged(bytes32,uint64)": [[], () => ({ records: null })],
  "Approved(address,bytes32,address,bool)": [
    ["address"],
    ([owner], { topics: [, , delegate = ZeroHash, approved] }) => ({
      delegate: addressInWord(delegate),
      approved: String(approved !== ZeroHash),
      by: owner,
    }),
  ],
};

const READERS = new Map(
  Object.entries({
    "NewOwner(bytes32,bytes32,address)": account("owner"),
    ...IN_REGISTRY,
    ...IN_RESOLVER,
  }).map(([signature, reader]) => [id(signature), { event: signature.replace(/\(.*/, ""), reader }]),
);

/** The topics of the events whose first argument is the node that changed. */
export const REGISTRY_EVENTS = Object.keys(IN_REGISTRY).map((signature) => id(signature));
export const RESOLVER_EVENTS = Object.keys(IN_RESOLVER).map((signature) => id(signature));

/** What a log says was written. A name may point to any contract, so one that is malformed is undefined. */
export function changeIn(log: RawEvent): Change | undefined {
  const known = READERS.get(log.topics[0] ?? "");
  if (!known) return undefined;
  const [types, read] = known.reader;
  try {
    return { event: known.event, values: read(AbiCoder.defaultAbiCoder().decode(types, log.data), log) };
  } catch {
    return undefined;
  }
}

/** A name in DNS wire format, with dots. */
const dnsText = (wire: string): string => `${dnsLabels(wire).map(lossyText).join(".")}.`;
