import type { VNode } from "preact";
import { labelSources } from "../../chain/manifest";
import { groupBy } from "../../group-by";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { type PageArguments, usePaged } from "../data/use-paged";
import { type Event, narrate } from "./narrate";
import { PagedRows } from "./section";
import { NameLink, STAMP_FIELDS, Stamp } from "./values";

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $domains: DomainEvent_filter, $resolvers: ResolverEvent_filter) {
  domainEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $domains) {
    __typename ${STAMP_FIELDS} domain { name }
    ... on NewOwner { owner { id primaryName } }
    ... on Transfer { owner { id primaryName } }
    ... on NewResolver { resolver { address } }
    ... on NewTTL { ttl }
  }
  resolverEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $resolvers) {
    __typename ${STAMP_FIELDS} subject: resolver { domain { name } }
    ... on AddrChanged { addr { id } }
    ... on MulticoinAddrChanged { coinType bytes: addr }
    ... on TextChanged { key value }
    ... on NameChanged { claimed: name }
  }
}`;

const nameOf = ({ domain, subject }: Event): string | null => (domain ?? subject?.domain)?.name ?? null;

/** What has happened to one name or, without `of`, to all names on the root chain. The latest comes first. */
export function Activity({ of }: { of?: { node: string; resolver: string | null } }): VNode {
  const { manifest } = useServer();
  const registrars = [...labelSources(manifest), manifest.contracts.ReverseRegistrar].map(({ address }) =>
    address.toLowerCase(),
  );

  const load = async ({ where, ...page }: PageArguments): Promise<Event[]> => {
    const domains = { ...where, ...(of ? { domain: of.node } : { chainId: manifest.chainId }) };
    // Any contract can emit a resolver's events. Only ours are shown, or those of the one that a name points to.
    const resolvers = {
      ...where,
      ...(of
        ? { resolver: of.resolver ?? `${manifest.contracts.PublicResolver.address.toLowerCase()}-${of.node}` }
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
    size: 60,
    groupOf: ({ transactionID }) => transactionID,
    load,
  });

  return (
    <PagedRows from={events} empty="Nothing has happened yet.">
      {(rows) =>
        [...groupBy(rows, (event) => event.transactionID + nameOf(event)).values()].map(
          ([first, ...others]) => (
            <li key={first.sequence}>
              <div>
                {!of && <NameLink name={nameOf(first)} />}
                <ul class="steps">{narrate([first, ...others].reverse(), registrars)}</ul>
              </div>
              <Stamp {...first} />
            </li>
          ),
        )
      }
    </PagedRows>
  );
}
