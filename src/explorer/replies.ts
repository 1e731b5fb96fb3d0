// The replies of Blockscout's name service (BENS), from rows of the index.
import type * as bens from "@blockscout/bens-types";
import { coinTypeToNameMap } from "@ensdomains/address-encoder";
import { getAddress } from "ethers";
import { type Manifest, tldsOf } from "../chain/manifest";
import { formatCoinAddress } from "../client/records/coins";
import { NEVER } from "../graphql/entities/names";
import type { Row } from "../indexer/app-settings";

/** A message of the protocol as JSON. Blockscout's back end matches on keys, so what is absent is null. */
export type Wire<T> = T extends string
  ? `${T}`
  : T extends object
    ? { [key in keyof Required<T>]: Wire<NonNullable<T[key]>> | (undefined extends T[key] ? null : never) }
    : T;

export const PROTOCOL_ID = "ens";

export const asAddress = (address: unknown): bens.Address | null =>
  address ? { hash: getAddress(String(address)) } : null;

export const asDate = (seconds: unknown): string => new Date(1000 * Number(seconds)).toISOString();

export function asProtocol(manifest: Manifest): Wire<bens.ProtocolInfo> {
  return {
    id: PROTOCOL_ID,
    short_name: "ENS",
    title: "Namestead",
    description: "This chain's own ENS.",
    deployment_blockscout_base_url: "",
    tld_list: tldsOf(manifest),
    icon_url: null,
    docs_url: null,
  };
}

export function asDomain(manifest: Manifest, domain: Row): Wire<bens.Domain> {
  const expiry = Number(domain.expiry_date ?? NEVER);
  return {
    id: String(domain.id),
    name: String(domain.name),
    resolved_address: asAddress(domain.resolved_address),
    owner: asAddress(domain.owner),
    wrapped_owner: asAddress(domain.wrapped_owner),
    registration_date: asDate(domain.created_at),
    expiry_date: expiry < NEVER ? asDate(expiry) : null,
    protocol: asProtocol(manifest),
  };
}

export function asDetailedDomain(manifest: Manifest, domain: Row, coins: Row[]): Wire<bens.DetailedDomain> {
  const addresses = coins.map(({ key, value }) => [
    symbolOf(String(key)),
    formatCoinAddress(BigInt(String(key)), String(value)),
  ]);
  return {
    ...asDomain(manifest, domain),
    tokens: tokensOf(manifest, domain),
    registrant: asAddress(domain.registrant),
    other_addresses: Object.fromEntries(addresses),
    stored_offchain: false,
    resolved_with_wildcard: false,
    // A resolver's id starts with its address.
    resolver_address: asAddress(domain.resolver && String(domain.resolver).slice(0, 42)),
  };
}

/** The explorer links to each token's page, by its id in decimal. */
function tokensOf({ contracts }: Manifest, domain: Row): Array<Wire<bens.Token>> {
  const tokens = [
    [
      "NATIVE_DOMAIN_TOKEN",
      domain.expiry !== null && contracts.BaseRegistrarImplementation,
      domain.labelhash,
    ],
    ["WRAPPED_DOMAIN_TOKEN", domain.wrapped_owner !== null && contracts.NameWrapper, domain.id],
  ] as const;
  return tokens.flatMap(([type, contract, id]) =>
    contract ? { id: String(BigInt(String(id))), contract_hash: contract.address, type } : [],
  );
}

function symbolOf(coinType: string): string {
  const names: Record<string, readonly string[] | undefined> = coinTypeToNameMap;
  return names[coinType]?.[0]?.toUpperCase() ?? `Coin ${coinType}`;
}
