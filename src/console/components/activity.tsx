import type { VNode } from "preact";
import { labelSources } from "../../chain/manifest";
import { isRented } from "../../client/eth/tenure";
import { groupBy } from "../../group-by";
import { labelhash, splitName } from "../../names/hash";
import { graphql } from "../data/http";
import { useServer } from "../data/server";
import { type PageArguments, usePaged } from "../data/use-paged";
import { type Event, narrate } from "./narrate";
import { PagedRows } from "./section";
import { NameLink, STAMP_FIELDS, Stamp } from "./values";

const QUERY = `query ($first: Int, $orderDirection: OrderDirection, $domains: DomainEvent_filter, $resolvers: ResolverEvent_filter, $lease: String!, $isRented: Boolean!, $rents: RegistrationEvent_filter) {
  domainEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $domains) {
    __typename ${STAMP_FIELDS} domain { name }
    ... on NewOwner { owner { id primaryName } }
    ... on Transfer { owner { id primaryName } }
    ... on NewResolver { resolver { address } }
    ... on NewTTL { ttl }
    ... on WrappedTransfer { owner { id primaryName } }
    ... on NameWrapped { owner { id primaryName } }
    ... on NameUnwrapped { owner { id primaryName } }
    ... on FusesSet { fuses }
    ... on ExpiryExtended { expiryDate }
  }
  registration(id: $lease) @include(if: $isRented) {
    events(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $rents) {
      __typename ${STAMP_FIELDS}
      ... on NameRegistered { owner: registrant { id primaryName } expiryDate }
      ... on NameTransferred { owner: newOwner { id primaryName } }
      ... on NameRenewed { expiryDate }
    }
  }
  resolverEvents(first: $first, orderBy: sequence, orderDirection: $orderDirection, where: $resolvers) {
    __typename ${STAMP_FIELDS} subject: resolver { domain { name } }
    ... on AddrChanged { addr { id } }
    ... on MulticoinAddrChanged { coinType bytes: addr }
    ... on TextChanged { key value }
    ... on NameChanged { claimed: name }
  }
}`;

type Lists = Record<"domainEvents" | "resolverEvents", Event[]> & {
  registration?: { events: Event[] } | null;
};

const nameOf = ({ domain, subject }: Event): string | null => (domain ?? subject?.domain)?.name ?? null;

/** What has happened to one name or, without `of`, to all names on the root chain. The latest comes first. */
export function Activity({ of }: { of?: { name: string; node: string; resolver: string | null } }): VNode {
  const { manifest } = useServer();
  const { ReverseRegistrar, BaseRegistrarImplementation, ETHRegistrarController } = manifest.contracts;
  const registrars = [
    ...labelSources(manifest),
    ReverseRegistrar,
    BaseRegistrarImplementation,
    ETHRegistrarController,
  ].flatMap((contract) => contract?.address.toLowerCase() ?? []);
  const lease = of && isRented(manifest, of.name) ? labelhash(splitName(of.name).label) : "";

  const load = async ({ where, ...page }: PageArguments): Promise<Event[]> => {
    const domains = { ...where, ...(of ? { domain: of.node } : { chainId: manifest.chainId }) };
    // Any contract can emit a resolver's events. Only ours are shown, or those of the one that a name points to.
    const resolvers = {
      ...where,
      ...(of
        ? { resolver: of.resolver ?? `${manifest.contracts.PublicResolver.address.toLowerCase()}-${of.node}` }
        : { chainId: manifest.chainId, resolver_starts_with: manifest.contracts.PublicResolver.address }),
    };
    const variables = { ...page, domains, resolvers, lease, isRented: lease !== "", rents: where };
    const { domainEvents, resolverEvents, registration } = await graphql<Lists>(QUERY, variables);
    const sign = page.orderDirection === "asc" ? 1 : -1;
    return [...domainEvents, ...resolverEvents, ...(registration?.events ?? [])]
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
        [...groupBy(rows, (event) => event.transactionID + (of ? "" : nameOf(event))).values()].map(
          ([first, ...others]) => (
            <li key={first.sequence + nameOf(first)}>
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
