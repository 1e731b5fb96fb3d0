import { coinNameToTypeMap, getCoderByCoinType } from "@ensdomains/address-encoder";
import { getBytes, hexlify, isHexString } from "ethers";
import { NamesteadError } from "../../errors";
import { parseAddress } from "../../names/address";
import { isEvmCoinType } from "../../names/coin-types";

/** Marks bytes that are stored as given. Bare hex would let an EVM address pass for any coin's. */
const RAW_PREFIX = "raw:";

/** A SLIP-44 or ENSIP-11 coin type, from its number or from a symbol such as `btc`. */
export function parseCoinType(text: string): bigint {
  if (/^\d{1,77}$/.test(text)) return BigInt(text);
  const known = Object.entries(coinNameToTypeMap).find(
    ([symbol]) => symbol.toLowerCase() === text.toLowerCase(),
  );
  if (known) return BigInt(known[1]);
  throw new NamesteadError(
    `${JSON.stringify(text)} is not a coin type. Give its SLIP-44 number, or a symbol such as btc.`,
  );
}

/** The bytes of an address that is given in its coin's own format. */
export function parseCoinAddress(coinType: bigint, text: string): string {
  const raw = text.slice(RAW_PREFIX.length);
  if (text.startsWith(RAW_PREFIX) && isHexString(raw, true)) return raw.toLowerCase();
  if (isEvmCoinType(coinType)) return parseAddress(text).toLowerCase();

  const coder = coderOf(coinType);
  if (!coder)
    throw new NamesteadError(
      `The address format of coin ${coinType} is unknown. Give the bytes as ${RAW_PREFIX}0x….`,
    );
  try {
    return hexlify(coder.decode(text));
  } catch {
    throw new NamesteadError(
      `${JSON.stringify(text)} is not an address of ${coder.name.toUpperCase()} (coin ${coinType}).`,
    );
  }
}

/** An address in its coin's own format. Bytes which that does not give back exactly are shown raw. */
export function formatCoinAddress(coinType: bigint, bytes: string): string {
  try {
    const text = coderOf(coinType)?.encode(getBytes(bytes));
    if (text !== undefined && parseCoinAddress(coinType, text) === bytes) return text;
  } catch {
    // Anyone can store any bytes.
  }
  return RAW_PREFIX + bytes;
}

function coderOf(coinType: bigint): ReturnType<typeof getCoderByCoinType<number>> | undefined {
  try {
    return coinType < 2n ** 32n ? getCoderByCoinType(Number(coinType)) : undefined;
  } catch {
    return undefined;
  }
}
