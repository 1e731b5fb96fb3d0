import { column, computed, type Entity, id, many, one } from "../entity";
import { primaryName } from "../primary-name";

/** 9999-12-31. Names do not expire, but the subgraph's schema demands a date. */
export const NEVER = 253_402_214_400;

/** The subgraph adds this to the expiry of a domain under `eth`, and ensjs's paging counts on it. */
const ETH_GRACE_PERIOD = 90 * 24 * 60 * 60;

export const domain: Entity = {
  name: "Domain",
  description: "A name. Its id is its node.",
  rows: ({ domain }) => `
    select *, null::text as wrapper,
      (case when registration = id then ${NEVER} when registration is not null then ${NEVER + ETH_GRACE_PERIOD} end) as expiry_date
    from ${domain} d`,
  fields: {
    id,
    name: column("String", "name", "A label that is unknown, or not in normal form, shows as [labelhash]."),
    labelName: column("String", "label"),
    labelhash: column("Bytes", "labelhash"),
    parent: one("Domain", "parent"),
    subdomains: many("[Domain!]!", "parent"),
    subdomainCount: column(
      "Int!",
      "subdomain_count",
      "The children that have an owner, a resolver or such children of their own.",
    ),
    resolvedAddress: one("Account", "resolved_address"),
    resolver: one("Resolver", "resolver"),
    ttl: column("BigInt", "ttl"),
    isMigrated: column("Boolean!", "is_migrated", "False while the name is read from the old registry."),
    createdAt: column("BigInt!", "created_at"),
    owner: one("Account!", "owner"),
    registrant: one("Account", "registrant"),
    wrappedOwner: one("Account", "wrapper"),
    expiryDate: column("BigInt", "expiry_date"),
    registration: one("Registration", "registration"),
    wrappedDomain: one("WrappedDomain", "wrapper"),
    events: many("[DomainEvent!]!", "subject"),
    chainId: column("BigInt!", "chain", "The chain on which the name resolves."),
  },
};

export const registration: Entity = {
  name: "Registration",
  description:
    "A name directly under a registrar. Its id is the labelhash under eth, and the node elsewhere.",
  rows: ({ domain }) => `
    select registration as id, id as node, registered_at, ${NEVER} as expiry_date, 0 as cost, registrant, label, since
    from ${domain} d where registration is not null`,
  fields: {
    id,
    domain: one("Domain!", "node"),
    registrationDate: column("BigInt!", "registered_at"),
    expiryDate: column("BigInt!", "expiry_date"),
    cost: column("BigInt", "cost"),
    registrant: one("Account!", "registrant"),
    labelName: column("String", "label"),
    events: many("[RegistrationEvent!]!", "subject", "node"),
  },
};

export const wrappedDomain: Entity = {
  name: "WrappedDomain",
  description: "There is no name wrapper, so there are none.",
  rows: () => "select ''::text as id, 0 as number, 0 as since where false",
  fields: {
    id,
    domain: one("Domain!", "id"),
    expiryDate: column("BigInt!", "number"),
    fuses: column("Int!", "number"),
    owner: one("Account!", "id"),
    name: column("String", "id"),
  },
};

export const account: Entity = {
  name: "Account",
  description: "Its id is its address in lowercase.",
  rows: ({ account }) => account,
  fields: {
    id,
    domains: many("[Domain!]!", "owner"),
    wrappedDomains: many("[WrappedDomain!]", "id"),
    registrations: many("[Registration!]", "registrant"),
    resolvedDomains: many("[Domain!]!", "resolved_address"),
    primaryName: computed(
      "String",
      "The name in its reverse record, or else its default name, when that is in normal form and resolves back to it. A coinType asks for another EVM chain's.",
      (row, session, { coinType }) =>
        primaryName(session, String(row.id), (coinType ?? undefined) as bigint | undefined),
      { coinType: "BigInt" },
    ),
    ansibleEntries: many("[AnsibleEntry!]!", "account"),
    ansibleChanges: many("[AnsibleChange!]!", "account"),
  },
};
