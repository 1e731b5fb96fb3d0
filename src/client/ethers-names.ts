import {
  type AbstractProvider,
  type BigNumberish,
  type EnsResolver,
  getAddress,
  getBigInt,
  isError,
} from "ethers";
import type { Manifest } from "../chain/manifest";
import { rpcOf } from "../chain/rpc";
import { COIN_TYPE_DEFAULT, COIN_TYPE_ETH, isEvmCoinType } from "../names/coin-types";
import { reverseName } from "../names/hash";
import { isNormalName } from "../names/normalize";
import { findLapse } from "./eth/tenure";

/**
 * Mends how `provider` resolves. By itself, ethers throws for a resolver that is no contract or answers nonsense,
 * accepts a reverse record such as "Alice.test" or one that has lapsed, and knows no primary name but this chain's own.
 */
export function withMendedNames<T extends AbstractProvider>(manifest: Manifest, provider: T): T {
  const getResolver = provider.getResolver.bind(provider);
  const resolveName = provider.resolveName.bind(provider);
  const lookupAddress = provider.lookupAddress.bind(provider);

  provider.getResolver = (name: string): Promise<EnsResolver | null> =>
    unlessUnreadable(async () => {
      const resolver = await getResolver(name);
      // Every record starts with this question, and ethers keeps the answer.
      await resolver?.supportsWildcard();
      return resolver;
    });
  provider.resolveName = (name: string, coinType?: BigNumberish): Promise<string | null> =>
    unlessUnreadable(() => resolveName(name, coinType));
  provider.lookupAddress = async (address: string, coin?: BigNumberish): Promise<string | null> => {
    const coinType = getBigInt(coin ?? COIN_TYPE_ETH);
    if (!isEvmCoinType(coinType)) return lookupAddress(address, coinType);
    const account = getAddress(address);
    // An account chooses its own gateways, so one that fails must not break a page that lists accounts.
    return unlessUnreadable(() => findPrimaryName(manifest, provider, account, coinType)).catch(
      (error: unknown) => {
        if (isError(error, "OFFCHAIN_FAULT")) return null;
        throw error;
      },
    );
  };
  return provider;
}

async function findPrimaryName(
  manifest: Manifest,
  provider: AbstractProvider,
  account: string,
  coinType: bigint,
): Promise<string | null> {
  const claimFor = async (coin: bigint): Promise<string | null | undefined> =>
    (await provider.getResolver(reverseName(account, coin)))?.getName();

  const own = await claimFor(coinType);
  const claim = own === "" ? await claimFor(COIN_TYPE_DEFAULT) : own;
  if (!claim || !isNormalName(claim) || (await findLapse({ manifest, rpc: rpcOf(provider) }, claim)))
    return null;
  return (await provider.resolveName(claim, coinType)) === account ? claim : null;
}

/** Null when a contract's answer cannot be decoded. */
async function unlessUnreadable<T>(read: () => Promise<T | null>): Promise<T | null> {
  try {
    return await read();
  } catch (error) {
    const isDeferred =
      error instanceof Error && error.message.startsWith("deferred error during ABI decoding");
    if (isDeferred || isError(error, "BAD_DATA")) return null;
    throw error;
  }
}
