import type { Contracts } from "../chain/contracts";
import { isExecutionFailure } from "../chain/execution";
import { decodeRevert } from "../chain/reverts";
import { parseAddress } from "../names/address";
import { COIN_TYPE_ETH, isEvmCoinType } from "../names/coin-types";
import { isNormalName } from "../names/normalize";
import { firstText } from "../names/text";
import { findLapse } from "./eth/tenure";
import { GatewayError } from "./offchain/fetch-answer";
import { callFollowingLookups, type LookupOptions } from "./offchain/follow-lookups";
import { parseCoinAddress, parseCoinType } from "./records/coins";
import type { Reader } from "./survey/read-many";

export interface PrimaryNameOptions {
  /** The chain that the name is for: a coin type, a symbol such as `op`, or `default`. Without it, this chain. */
  coinType?: number | bigint | string;
}

export const coinTypeIn = ({ coinType = COIN_TYPE_ETH }: PrimaryNameOptions): bigint =>
  parseCoinType(String(coinType));

/**
 * The primary name of `address`: null unless it is in normal form, resolves back to the address, and has not lapsed.
 * On an EVM chain where the address claims none, its default name counts (ENSIP-19).
 */
export async function getPrimaryName(
  context: Pick<Contracts, "universalResolver"> & LookupOptions & Reader,
  address: string,
  options: PrimaryNameOptions = {},
): Promise<string | null> {
  const coinType = coinTypeIn(options);
  const account = isEvmCoinType(coinType) ? parseAddress(address) : parseCoinAddress(coinType, address);
  const { to, data } = await context.universalResolver.reverse.populateTransaction(account, coinType);
  try {
    // Read as bytes, because ethers throws for a string that is not UTF-8.
    const answer = await callFollowingLookups(context, { to, data });
    const name = firstText(answer);
    return name !== undefined && isNormalName(name) && !(await findLapse(context, name)) ? name : null;
  } catch (error) {
    // An account can make the first release's UniversalResolver run out of gas, or choose a gateway that fails.
    if (error instanceof GatewayError || decodeRevert(error) || isExecutionFailure(error)) return null;
    throw error;
  }
}
