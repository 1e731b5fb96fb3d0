/** The chain that the registry is on. */
export const COIN_TYPE_ETH = 60n;

/** Stands in for every EVM chain that has no record of its own (ENSIP-19). */
export const COIN_TYPE_DEFAULT = 1n << 31n;

/** Another EVM chain's coin type is its id plus the default one, in 32 bits (ENSIP-11). */
export const isEvmCoinType = (coinType: bigint): boolean =>
  coinType === COIN_TYPE_ETH || coinType >> 31n === 1n;

/** The name beneath which the reverse records of a coin type are. */
export function reverseNamespace(coinType: bigint): string {
  if (coinType === COIN_TYPE_ETH) return "addr.reverse";
  return coinType === COIN_TYPE_DEFAULT ? "default.reverse" : `${coinType.toString(16)}.reverse`;
}
