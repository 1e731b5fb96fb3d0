import type { IndexView } from "../indexer/layout";

/** A point in the past. A block is the root chain's; other chains are read at its timestamp. */
export interface Moment {
  block?: number;
  timestamp?: number;
}

/** The columns that change over time, beside `id`, `chain`, `since` and `since_time`. */
const STATE_COLUMNS = {
  domain:
    "owner, resolver, resolved_address, is_linked, ttl, is_migrated, subdomain_count, registration, registered_at, registrant, expiry, cost, wrapped_owner, fuses, wrapped_expiry",
  resolver: "generation, addr, default_addr, content_hash, pubkey, name, name_node",
  record: "resolver, generation, kind, key, value, bytes, position",
  entry: "account, key, value, writer",
  mint: "is_active",
};

/** A label that was learned later is shown in the past too, so these come from the present row. */
const DOMAIN_IDENTITY = "rank, parent, labelhash, label, name, created_at";

/** SQL for the index's tables as they were at a moment, or are now, with all chains joined. */
export class Tables {
  constructor(
    private readonly view: IndexView,
    private readonly moment?: Moment,
  ) {}

  /** Of the rows that several chains have for one node, the one with the highest rank. */
  get domain(): string {
    const all = this.#domainRows();
    const managed = this.view.managedNodes.map((node) => `'${node}'`).join(", ");
    if (!managed) return all;

    const shown = `(select * from ${all} d where not exists (select from ${all} o where o.id = d.id and o.rank > d.rank))`;
    const inUse = `c.owner <> '0x${"0".repeat(40)}' or c.resolver is not null or c.subdomain_count > 0`;
    const count = `case when d.id in (${managed}) then (select count(*)::int from ${shown} c where c.parent = d.id and (${inUse})) else d.subdomain_count end`;
    return `(select id, chain, since, ${DOMAIN_IDENTITY}, ${STATE_COLUMNS.domain.replace("subdomain_count", `${count} as subdomain_count`)} from ${shown} d)`;
  }

  get account(): string {
    const known = `from ${this.#table("account")} where ${this.#happened("since")}`;
    return this.view.managedNodes.length > 0
      ? `(select id, min(since) as since ${known} group by id)`
      : `(select id, since ${known})`;
  }

  get event(): string {
    return `(select * from ${this.#table("event")} where ${this.#happened("since")})`;
  }

  get keyName(): string {
    return this.#table("key_name");
  }

  state(name: Exclude<keyof typeof STATE_COLUMNS, "domain">): string {
    if (!this.moment) return this.#table(name);
    const select = `select id, chain, since, since_time, ${STATE_COLUMNS[name]} from`;
    return `(${select} ${this.#table(name)} where ${this.#happened("since")} union all ${select} ${this.#table(`${name}_past`)} where ${this.#wasCurrent()})`;
  }

  #domainRows(): string {
    if (!this.moment) return this.#table("domain");
    const select = `select id, chain, since, ${DOMAIN_IDENTITY}, ${STATE_COLUMNS.domain} from`;
    const identity = `(select id, chain, ${DOMAIN_IDENTITY} from ${this.#table("domain")})`;
    return `(${select} ${this.#table("domain")} where ${this.#happened("since")}
      union all ${select} ${this.#table("domain_past")} p join ${identity} i using (id, chain) where ${this.#wasCurrent()})`;
  }

  #table(name: string): string {
    return `"${this.view.schema}".${name}`;
  }

  #wasCurrent(): string {
    return `${this.#happened("since")} and not ${this.#happened("until")}`;
  }

  /** Whether the block in `column`, whose timestamp is in `<column>_time`, came at or before the moment. */
  #happened(column: "since" | "until"): string {
    if (!this.moment) return "true";
    const { block, timestamp } = this.moment;
    const [byBlock, byTime] = [`(${column} <= ${block})`, `(${column}_time <= ${timestamp})`];
    if (block === undefined) return byTime;
    return timestamp === undefined
      ? byBlock
      : `(case when chain = ${this.view.rootChainId} then ${byBlock} else ${byTime} end)`;
  }
}
