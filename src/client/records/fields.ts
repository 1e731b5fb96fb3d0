import {
  AbiCoder,
  dataSlice,
  getAddress,
  hexlify,
  isHexString,
  toUtf8Bytes,
  ZeroAddress,
  ZeroHash,
} from "ethers";
import { PublicResolver__factory } from "../../chain/contracts";
import { NamesteadError } from "../../errors";
import { parseAddress } from "../../names/address";
import { COIN_TYPE_ETH } from "../../names/coin-types";
import { firstBytes, lossyText } from "../../names/text";
import { formatCoinAddress, parseCoinAddress, parseCoinType } from "./coins";
import { formatContenthash, parseContenthash } from "./contenthash";

/** A record's key. The SDK, the command line and name files all use these. */
export type RecordKey =
  | "address"
  | "contenthash"
  | "pubkey"
  | "abi"
  | "name"
  | "zonehash"
  | `text.${string}`
  | `coin.${string}`
  | `interface.0x${string}`;

/** Records as people write them. Null or empty text deletes a record. */
export type Records = { [key in RecordKey]?: string | null };

/** The stored form of a record that is not set. */
export const NO_VALUE = "0x";

/** One kind of record. Its stored form is lowercase hex, so equal values compare equal. */
export interface RecordField {
  /** The key in normal form: `coin.0` for `coin.btc`, and `address` for `coin.60`. */
  key: RecordKey;
  /** For an address record. */
  coinType?: bigint;
  /** From text that is not empty to the stored form. Throws with the reason. */
  parse(text: string): string;
  format(stored: string): string;
  readCall(node: string): string;
  /** The stored form in the answer to `readCall`. */
  decode(answer: string): string;
  writeCall(node: string, stored: string): string;
}

export const resolverAbi = PublicResolver__factory.createInterface();
const coder = AbiCoder.defaultAbiCoder();
const ABI_AS_JSON = 1;

// ethers' coder is slow, so it gets only the odd answers, and says what is wrong with them.
const decodeAddress = (answer: string): string =>
  /^0x0{24}[0-9a-f]{40}$/.test(answer)
    ? `0x${answer.slice(-40)}`
    : (coder.decode(["address"], answer)[0] as string);
const decodeBytes = (answer: string): string =>
  firstBytes(answer) ?? (coder.decode(["bytes"], answer)[0] as string);
const unlessZero = (value: string): string => (BigInt(value) === 0n ? NO_VALUE : value.toLowerCase());
const orZeroAddress = (stored: string): string => (stored === NO_VALUE ? ZeroAddress : stored);

const asText = {
  parse: (text: string): string => hexlify(toUtf8Bytes(text)),
  format: lossyText,
  decode: decodeBytes,
};
const asContenthash = { parse: parseContenthash, format: formatContenthash, decode: decodeBytes };
const asAddress = {
  parse: (text: string): string => unlessZero(parseAddress(text)),
  format: (stored: string): string => getAddress(stored),
  decode: (answer: string): string => unlessZero(decodeAddress(answer)),
};

const addressField: RecordField = {
  key: "address",
  coinType: COIN_TYPE_ETH,
  ...asAddress,
  readCall: (node) => resolverAbi.encodeFunctionData("addr(bytes32)", [node]),
  writeCall: (node, stored) =>
    stored === NO_VALUE
      ? resolverAbi.encodeFunctionData("setAddr(bytes32,uint256,bytes)", [node, COIN_TYPE_ETH, stored])
      : resolverAbi.encodeFunctionData("setAddr(bytes32,address)", [node, stored]),
};

const FIXED_FIELDS: RecordField[] = [
  addressField,
  {
    key: "contenthash",
    ...asContenthash,
    readCall: (node) => resolverAbi.encodeFunctionData("contenthash", [node]),
    writeCall: (node, stored) => resolverAbi.encodeFunctionData("setContenthash", [node, stored]),
  },
  {
    key: "zonehash",
    ...asContenthash,
    readCall: (node) => resolverAbi.encodeFunctionData("zonehash", [node]),
    writeCall: (node, stored) => resolverAbi.encodeFunctionData("setZonehash", [node, stored]),
  },
  {
    key: "name",
    ...asText,
    readCall: (node) => resolverAbi.encodeFunctionData("name", [node]),
    writeCall: (node, stored) => resolverAbi.encodeFunctionData("setName", [node, lossyText(stored)]),
  },
  {
    key: "abi",
    ...asText,
    parse: parseAbi,
    readCall: (node) => resolverAbi.encodeFunctionData("ABI", [node, ABI_AS_JSON]),
    decode: (answer) => coder.decode(["uint256", "bytes"], answer)[1] as string,
    writeCall: (node, stored) => resolverAbi.encodeFunctionData("setABI", [node, ABI_AS_JSON, stored]),
  },
  {
    key: "pubkey",
    parse: parsePubkey,
    format: (stored) => stored,
    readCall: (node) => resolverAbi.encodeFunctionData("pubkey", [node]),
    decode: (answer) => unlessZero(dataSlice(answer, 0, 64)),
    writeCall: (node, stored) => {
      const [x, y] =
        stored === NO_VALUE ? [ZeroHash, ZeroHash] : [dataSlice(stored, 0, 32), dataSlice(stored, 32)];
      return resolverAbi.encodeFunctionData("setPubkey", [node, x, y]);
    },
  },
];

/** The field for a key such as `text.url`. Throws for a key that names no record. */
export function recordField(key: string): RecordField {
  const [, kind, argument = ""] = key.match(/^(\w+)\.(.+)$/s) ?? [];
  if (kind === "text") return textField(argument);
  if (kind === "coin") return coinField(parseCoinType(argument));
  if (kind === "interface" && isHexString(argument, 4)) return interfaceField(argument.toLowerCase());

  const fixed = FIXED_FIELDS.find((field) => field.key === key);
  if (fixed) return fixed;
  const keys = [...FIXED_FIELDS.map((field) => field.key), "text.<key>", "coin.<type>", "interface.<id>"];
  throw new NamesteadError(`${JSON.stringify(key)} is not a record. The records are ${keys.join(", ")}.`);
}

/** Each record's field and stored form. Throws on the first that is wrong. */
export function parseRecords(records: Records): Array<{ field: RecordField; stored: string }> {
  return Object.entries(records)
    .filter(([, text]) => text !== undefined)
    .map(([key, text]) => {
      const field = recordField(key);
      if (text !== null && typeof text !== "string")
        throw new NamesteadError(`The value of ${key} must be text, or null.`);
      return { field, stored: text ? field.parse(text) : NO_VALUE };
    });
}

function textField(key: string): RecordField {
  return {
    key: `text.${key}`,
    ...asText,
    readCall: (node) => resolverAbi.encodeFunctionData("text", [node, key]),
    writeCall: (node, stored) => resolverAbi.encodeFunctionData("setText", [node, key, lossyText(stored)]),
  };
}

function coinField(coinType: bigint): RecordField {
  if (coinType === COIN_TYPE_ETH) return addressField;
  return {
    key: `coin.${coinType}`,
    coinType,
    parse: (text) => parseCoinAddress(coinType, text),
    format: (stored) => formatCoinAddress(coinType, stored),
    readCall: (node) => resolverAbi.encodeFunctionData("addr(bytes32,uint256)", [node, coinType]),
    decode: decodeBytes,
    writeCall: (node, stored) =>
      resolverAbi.encodeFunctionData("setAddr(bytes32,uint256,bytes)", [node, coinType, stored]),
  };
}

function interfaceField(id: string): RecordField {
  return {
    key: `interface.0x${id.slice(2)}`,
    ...asAddress,
    readCall: (node) => resolverAbi.encodeFunctionData("interfaceImplementer", [node, id]),
    writeCall: (node, stored) =>
      resolverAbi.encodeFunctionData("setInterface", [node, id, orZeroAddress(stored)]),
  };
}

function parseAbi(text: string): string {
  try {
    JSON.parse(text);
  } catch {
    throw new NamesteadError("The ABI is not valid JSON.");
  }
  return asText.parse(text);
}

function parsePubkey(text: string): string {
  const point = text.match(/^0x(?:04)?([0-9a-f]{128})$/i)?.[1];
  if (!point) throw new NamesteadError("A public key is 0x and 128 hex digits: x, then y.");
  return unlessZero(`0x${point}`);
}
