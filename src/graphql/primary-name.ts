import type { Row } from "../indexer/app-settings";
import { COIN_TYPE_DEFAULT, COIN_TYPE_ETH, isEvmCoinType, reverseNamespace } from "../names/coin-types";
import { ancestorsOf, namehash, reverseName } from "../names/hash";
import type { Finder } from "./entity";
import { hasLapsed } from "./lapse";

const REVERSE = namehash("reverse");

/** A reverse record: the row of its resolver, and the chain that it is on. */
interface Claim {
  records: Row | undefined;
  chain: unknown;
}

/**
 * The primary name of `address`, which is in lowercase, as the UniversalResolver finds it (ENSIP-19), unless it has
 * lapsed. It takes only look-ups by id, which the session joins, so many addresses cost as many queries as one.
 */
export async function primaryName(
  session: Finder,
  address: string,
  coinType = COIN_TYPE_ETH,
): Promise<string | null> {
  if (!isEvmCoinType(coinType)) return null;
  const own = await claimOf(session, address, coinType);
  const { records, chain } = own.records?.name ? own : await claimOf(session, address, COIN_TYPE_DEFAULT);

  const claimed = await session.find("Domain", records?.name_node);
  if (!claimed || (claimed.chain !== chain && !(await isLinkedFrom(session, claimed, chain)))) return null;
  if ((await addressOf(session, claimed, coinType)) !== address) return null;
  return (await hasLapsed(session, claimed)) ? null : String(records?.name);
}

/** A name that another chain manages resolves on `chain` only through the link of its nearest ancestor there. */
async function isLinkedFrom(session: Finder, { name }: Row, chain: unknown): Promise<boolean> {
  const above = await Promise.all(
    ancestorsOf(String(name)).map((ancestor) => session.find("Domain", namehash(ancestor))),
  );
  return above.findLast((domain) => domain?.chain === chain)?.is_linked === true;
}

async function claimOf(session: Finder, address: string, coinType: bigint): Promise<Claim> {
  const node = namehash(reverseName(address, coinType));
  const own = await session.find("Domain", node);
  if (own?.resolver || coinType !== COIN_TYPE_DEFAULT)
    return { records: await session.find("Resolver", own?.resolver), chain: own?.chain };

  // Default names are not in the registry. The nearest resolver above them has them, by wildcard.
  const above = await Promise.all(
    [namehash(reverseNamespace(coinType)), REVERSE].map((id) => session.find("Domain", id)),
  );
  const holder = above.find((domain) => domain?.resolver);
  const id = holder && `${String(holder.resolver).slice(0, 42)}-${node}`;
  return { records: await session.find("Resolver", id), chain: holder?.chain };
}

async function addressOf(session: Finder, domain: Row, coinType: bigint): Promise<unknown> {
  if (coinType === COIN_TYPE_ETH || !domain.resolver) return domain.resolved_address;
  const own = await session.find("AddressRecord", `${domain.resolver}-coin-${coinType}`);
  return own?.value ?? (await session.find("Resolver", domain.resolver))?.default_addr;
}
