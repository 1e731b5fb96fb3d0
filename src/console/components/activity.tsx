import { ZeroAddress } from "ethers";
import type { ComponentChildren, VNode } from "preact";
import { listContracts } from "../../chain/manifest";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { type PageArguments, usePaged } from "../data/use-paged";
import { PagedRows } from "./section";
import { AccountLink, type AccountRef, NameLink, StrangersText, Time } from "./values";

interface Event {
  __typename: string;
  sequence: string;
  timestamp: string;
  transactionID: string;
  domain?: { name: string | null };
  subject?: { domain: { name: string | null } | null };
  owner?: AccountRef;
  addr?: AccountRef;
  resolver?: { address: string };
  ttl?: string;
  coinType?: string;
  key?: string;
  value?: string | null;
  claimed?: string;
}

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $domains: DomainEvent_filter, $resolvers: ResolverEvent_filter) {
  domainEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $domains) {
    __typename sequence timestamp transactionID domain { name }
    ... on NewOwner { owner { id primaryName } }
    ... on Transfer { owner { id primaryName } }
    ... on NewResolver { resolver { address } }
    ... on NewTTL { ttl }
  }
  resolverEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $resolvers) {
    __typename sequence timestamp transactionID subject: resolver { domain { name } }
    ... on AddrChanged { addr { id } }
    ... on MulticoinAddrChanged { coinType }
    ... on TextChanged { key value }
    ... on NameChanged { claimed: name }
  }
}`;

const nameOf = ({ domain, subject }: Event): string | null => (domain ?? subject?.domain)?.name ?? null;

/** What has happened to one name or, without `of`, to all names on the root chain. The latest comes first. */
export function Activity({ of }: { of?: { node: string; resolver: string | null } }): VNode {
  const { manifest } = useServer();
  const registrars = listContracts(manifest)
    .filter(({ title }) => title.includes("Registrar"))
    .map(({ address }) => address.toLowerCase());

  const load = async ({ where, ...page }: PageArguments): Promise<Event[]> => {
    const domains = { ...where, ...(of ? { domain: of.node } : { chainId: manifest.chainId }) };
    // Any contract can emit a resolver's events. Only those that a name points to are shown.
    const resolvers = {
      ...where,
      ...(of
        ? { resolver: of.resolver ?? "" }
        : { chainId: manifest.chainId, resolver_starts_with: manifest.contracts.PublicResolver.address }),
    };
    const lists = await graphql<Record<string, Event[]>>(QUERY, { ...page, domains, resolvers });
    const sign = page.orderDirection === "asc" ? 1 : -1;
    return Object.values(lists)
      .flat()
      .sort((a, b) => sign * (Number(a.sequence) - Number(b.sequence)))
      .slice(0, page.first);
  };
  const events = usePaged<Event>({
    id: "history",
    key: JSON.stringify(of),
    cursor: "sequence",
    direction: "desc",
    load,
  });

  return (
    <PagedRows from={events} empty="Nothing has happened yet.">
      {(rows) =>
        groupByTransaction(rows).map(([first, ...others]) => (
          <li key={first.sequence}>
            <div>
              {!of && <NameLink name={nameOf(first)} />}
              <ul class="steps">
                {[first, ...others].reverse().map((event) => {
                  const sentence = describe(event, registrars);
                  return sentence && <li key={event.sequence}>{sentence}</li>;
                })}
              </ul>
            </div>
            <span class="aside">
              <Time seconds={first.timestamp} />
            </span>
          </li>
        ))
      }
    </PagedRows>
  );
}

function groupByTransaction(events: Event[]): Array<[Event, ...Event[]]> {
  const groups = new Map<string, [Event, ...Event[]]>();
  for (const event of events) {
    const key = event.transactionID + nameOf(event);
    groups.set(key, [...(groups.get(key) ?? []), event] as [Event, ...Event[]]);
  }
  return [...groups.values()];
}

function describe(
  { __typename: type, owner, addr, resolver, ttl, coinType, key, value, claimed }: Event,
  registrars: string[],
): ComponentChildren {
  if (owner && registrars.includes(owner.id)) return "Taken by a registrar";
  if (owner)
    return (
      <>
        {type === "NewOwner" ? "Assigned" : "Transferred"} to <AccountLink account={owner} />
      </>
    );
  if (addr)
    return addr.id === ZeroAddress ? (
      "Address removed"
    ) : (
      <>
        Address set to <AccountLink account={addr} />
      </>
    );
  if (resolver) return resolver.address === ZeroAddress ? "Resolver removed" : "Resolver set";
  if (ttl) return `TTL set to ${ttl} seconds`;
  // Coin 60 is the address, which has an event of its own.
  if (coinType) return coinType !== "60" && `coin.${coinType} changed`;
  if (claimed !== undefined)
    return claimed ? (
      <>
        Claims the name <StrangersText text={claimed} />
      </>
    ) : (
      "Claims no name"
    );
  if (key !== undefined)
    return (
      <>
        <bdi>text.{key}</bdi>{" "}
        {value ? (
          <>
            set to <StrangersText text={value} />
          </>
        ) : value === "" ? (
          "removed"
        ) : (
          "changed"
        )}
      </>
    );
  return type === "VersionChanged" ? "Records cleared" : type.replace("Changed", " changed");
}
