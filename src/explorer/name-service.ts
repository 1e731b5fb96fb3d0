import type * as bens from "@blockscout/bens-types";
import { getAddress, ZeroAddress } from "ethers";
import { type Manifest, tldsOf } from "../chain/manifest";
import type { Rpc } from "../chain/rpc";
import { entityNamed } from "../graphql/entities";
import type { ManyField } from "../graphql/entity";
import { after, type Filter } from "../graphql/filter";
import { primaryName } from "../graphql/primary-name";
import type { Session } from "../graphql/session";
import type { Page } from "../graphql/statement";
import type { Row } from "../indexer/app-settings";
import { namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import { asAddress, asDate, asDetailedDomain, asDomain, PROTOCOL_ID, type Wire } from "./replies";
import { type Filters, type Lookup, RequestError } from "./requests";

const MAX_EVENTS = 100;
const MAX_COINS = 100;

const domains = entityNamed("Domain");
const rentEvents = entityNamed("Registration").fields.events as ManyField;

/** Answers one request of Blockscout from the index. */
export class NameService {
  constructor(
    private readonly session: Session,
    private readonly manifest: Manifest,
    private readonly node: Rpc,
  ) {}

  /** The look-ups of all addresses go out together, so their number does not add statements. */
  async resolveNames(addresses: readonly string[]): Promise<Wire<bens.BatchResolveAddressNamesResponse>> {
    const names = await Promise.all(addresses.map((id) => primaryName(this.session, id)));
    const found = addresses.flatMap((address, index) =>
      names[index] ? [[getAddress(address), names[index]]] : [],
    );
    return { names: Object.fromEntries(found) };
  }

  async getAddress(address: string): Promise<Wire<bens.GetAddressResponse>> {
    const name = await primaryName(this.session, address);
    const domain = name ? await this.session.find("Domain", namehash(String(name))) : undefined;
    const resolving = { and: [...(await this.#shown({ only_active: true })), { resolvedAddress: address }] };
    return {
      domain: domain ? await this.#detail({ ...domain, resolved_address: address }) : null,
      resolved_domains_count: await this.session.count(domains, resolving),
    };
  }

  async getDomain(name: string, filters: Filters): Promise<Wire<bens.DetailedDomain>> {
    return this.#detail(await this.#require(name, filters));
  }

  /** One row a transaction, named after its last event. The index does not hold senders, so the node is asked. */
  async listEvents(name: string, filters: Filters): Promise<Wire<bens.ListDomainEventsResponse>> {
    const domain = await this.#require(name, filters);
    const page: Page = { first: MAX_EVENTS, skip: 0, orderBy: "sequence", orderDirection: filters.order };
    const lists = await Promise.all([
      this.session.list(entityNamed("DomainEvent"), { ...page, where: { domain: domain.id } }),
      domain.expiry === null ? [] : this.session.related(this, rentEvents, page, { node: domain.id }),
      domain.resolver
        ? this.session.list(entityNamed("ResolverEvent"), { ...page, where: { resolver: domain.resolver } })
        : [],
    ]);
    const events = lists.flat().sort((a, b) => Number(a.sequence) - Number(b.sequence));
    const byTransaction = [...new Map(events.map((event) => [event.transaction, event])).values()];
    if (filters.order === "desc") byTransaction.reverse();

    const items = byTransaction.slice(0, MAX_EVENTS).map(async ({ transaction, since_time, kind }) => {
      const sent = (await this.node.send("eth_getTransactionByHash", [transaction])) as {
        from: string;
      } | null;
      return {
        transaction_hash: String(transaction),
        timestamp: asDate(since_time),
        from_address: asAddress(sent?.from),
        action: String(kind),
      };
    });
    return { items: await Promise.all(items) };
  }

  /** A bare label is also tried under each TLD. Without a name, every name is listed. */
  lookUpName(name: string | undefined, lookup: Lookup): Promise<Wire<bens.LookupDomainNameResponse>> {
    if (!name) return this.#page({}, lookup);
    const tlds = name.includes(".") ? [] : tldsOf(this.manifest);
    return this.#page({ id_in: [name, ...tlds.map((tld) => `${name}.${tld}`)].flatMap(nodesOf) }, lookup);
  }

  lookUpAddress(
    address: string,
    lookup: Lookup & { resolved_to: boolean; owned_by: boolean },
  ): Promise<Wire<bens.LookupAddressResponse>> {
    const roles = [
      ...(lookup.resolved_to ? ["resolvedAddress"] : []),
      ...(lookup.owned_by ? ["owner", "registrant", "wrappedOwner"] : []),
    ];
    return this.#page({ or: roles.map((role) => ({ [role]: address })) }, lookup);
  }

  async #page(where: Filter, lookup: Lookup): Promise<Wire<bens.LookupAddressResponse>> {
    const { order, page_size, page_token } = lookup;
    const rows = await this.session.list(domains, {
      first: page_size + 1,
      skip: 0,
      orderBy: "createdAt",
      orderDirection: order,
      where: {
        and: [...(await this.#shown(lookup)), where, page_token ? afterToken(page_token, order) : {}],
      },
    });
    const last = rows.length > page_size ? rows[page_size - 1] : undefined;
    return {
      items: rows.slice(0, page_size).map((row) => asDomain(this.manifest, row)),
      next_page_params: last ? { page_token: `${last.created_at}-${last.id}`, page_size } : null,
    };
  }

  /** The explorer shows names that are held on its chain and can be read, and no reverse records. */
  async #shown({ only_active, protocols }: Partial<Filters>): Promise<Filter[]> {
    const conditions: Filter[] = [
      { chainId: this.manifest.chainId, owner_not: ZeroAddress, parent_not: null },
      { name_not_contains: "[", name_not_ends_with: ".reverse", name_not: "reverse" },
    ];
    if (protocols && !protocols.split(",").includes(PROTOCOL_ID)) conditions.push({ or: [] });
    if (only_active) {
      // An idle chain's last block can be old, and a development chain's can be in the future.
      const now = Math.max((await this.session.reading.head()).timestamp, Math.floor(Date.now() / 1000));
      conditions.push({ or: [{ expiryDate: null }, { expiryDate_gt: now }] });
    }
    return conditions;
  }

  async #require(name: string, filters: Filters): Promise<Row> {
    const where = { and: [...(await this.#shown(filters)), { id_in: nodesOf(name) }] };
    const [domain] = await this.session.list(domains, { first: 1, skip: 0, where });
    if (!domain) throw new RequestError(404, "There is no such name.");
    return domain;
  }

  async #detail(domain: Row): Promise<Wire<bens.DetailedDomain>> {
    const page = { first: MAX_COINS, skip: 0, where: { resolver: domain.resolver } };
    const coins = domain.resolver ? await this.session.list(entityNamed("AddressRecord"), page) : [];
    return asDetailedDomain(this.manifest, domain, coins);
  }
}

/** The explorer passes on whatever is typed into its search, so text that is no name just finds nothing. */
function nodesOf(name: string): string[] {
  try {
    return [namehash(parseName(name.replace(/^\.|\.$/g, "")))];
  } catch {
    return [];
  }
}

/** Names of one block share their date, so the id tells where a page ended. */
function afterToken(token: string, order: "asc" | "desc"): Filter {
  const [value, id] = token.split("-");
  return after({ field: "createdAt", value, id, beyond: order === "asc" ? "gt" : "lt" });
}
