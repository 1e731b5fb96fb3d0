import { coinNameToTypeMap, coinTypeToNameMap } from "@ensdomains/address-encoder";
import { COIN_TYPE_DEFAULT } from "../../names/coin-types";

const NAMES: Record<string, readonly [symbol: string, name: string] | undefined> = coinTypeToNameMap;
const TYPES: Record<string, number | undefined> = coinNameToTypeMap;

export interface Coin {
  /** Its record's key, by symbol where it has one: `coin.btc`. */
  key: string;
  symbol: string;
  name?: string;
}

export function coinOf(coinType: string): Coin {
  const [symbol, name] = NAMES[coinType] ?? [];
  if (symbol && String(TYPES[symbol]) === coinType)
    return { key: `coin.${symbol}`, symbol: symbol.toUpperCase(), name };
  // ENSIP-11 numbers an EVM chain by its id, above this.
  const chainId = BigInt(coinType) - COIN_TYPE_DEFAULT;
  return {
    key: `coin.${coinType}`,
    symbol: chainId > 0n && chainId < COIN_TYPE_DEFAULT ? `Chain ${chainId}` : `Coin ${coinType}`,
  };
}
