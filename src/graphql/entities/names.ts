import { PARENT_CANNOT_CONTROL } from "../../indexer/layout";
import { column, computed, type Entity, id, many, nameColumn, one } from "../entity";
import { hasLapsed } from "../lapse";
import { primaryName } from "../primary-name";

/** 9999-12-31. The subgraph's schema demands a date also of a registration that does not expire. */
export const NEVER = 253_402_214_400;

/** The subgraph adds this to the expiry of a domain under `eth`, and ensjs's paging counts on it. */
const ETH_GRACE_PERIOD = 90 * 24 * 60 * 60;

/** When a rented name or an emancipated one has no owner any more. */
const LAPSES_AT = `coalesce(expiry + ${ETH_GRACE_PERIOD}, case when wrapped_owner is not null and fuses & ${PARENT_CANNOT_CONTROL} <> 0 then wrapped_expiry end)`;

export const domain: Entity = {
  name: "Domain",
  description: "A name. Its id is its node.",
  rows: ({ domain }) => `
    select *, (case when wrapped_owner is not null then id end) as wrapped, ${LAPSES_AT} as lapses_at,
      coalesce(${LAPSES_AT}, case when registration = id then ${NEVER} when registration is not null then ${NEVER + ETH_GRACE_PERIOD} end) as expiry_date
    from ${domain} d`,
  indexedOrders: {
    parent: ["id", "name", "labelName", "createdAt"],
    owner: ["id", "createdAt"],
    registrant: ["createdAt"],
    wrapped_owner: ["createdAt"],
    resolved_address: ["createdAt"],
  },
  fields: {
    id,
    name: nameColumn("name", "A label that is unknown, or not in normal form, shows as [labelhash]."),
    labelName: nameColumn("label"),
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
    wrappedOwner: one("Account", "wrapped_owner"),
    expiryDate: column("BigInt", "expiry_date", "Under eth, it takes in the grace period."),
    hasLapsed: computed(
      "Boolean",
      "Whether the expiryDate of this name, or of one above it, has passed.",
      (row, session) => hasLapsed(session, row),
    ),
    registration: one("Registration", "registration"),
    wrappedDomain: one("WrappedDomain", "wrapped"),
    events: many("[DomainEvent!]!", "subject"),
    chainId: column("BigInt!", "chain", "The chain on which the name resolves."),
  },
};

export const registration: Entity = {
  name: "Registration",
  description:
    "A name directly under a registrar. Its id is the labelhash under eth, and the node elsewhere.",
  rows: ({ domain }) => `
    select registration as id, id as node, registered_at, registrant, label, name, since,
      coalesce(expiry, ${NEVER}) as expiry_date, (case when expiry is null then 0 else cost end) as cost
    from ${domain} d where registration is not null`,
  fields: {
    id,
    domain: one("Domain!", "node"),
    registrationDate: column("BigInt!", "registered_at"),
    expiryDate: column("BigInt!", "expiry_date"),
    cost: column("BigInt", "cost", "What was paid for the last registration or renewal, in wei."),
    registrant: one("Account!", "registrant"),
    labelName: nameColumn("label"),
    events: many("[RegistrationEvent!]!", "subject", "node"),
  },
};

export const wrappedDomain: Entity = {
  name: "WrappedDomain",
  description: "A name that the name wrapper holds. Its id is its node.",
  rows: ({ domain }) =>
    `select id, wrapped_owner, fuses, wrapped_expiry, name, since from ${domain} d where wrapped_owner is not null`,
  fields: {
    id,
    domain: one("Domain!", "id"),
    expiryDate: column("BigInt!", "wrapped_expiry"),
    fuses: column("Int!", "fuses", "As they were last set. They hold until the expiryDate."),
    owner: one("Account!", "wrapped_owner"),
    name: nameColumn("name"),
  },
};

export const account: Entity = {
  name: "Account",
  description: "Its id is its address in lowercase.",
  rows: ({ account }) => account,
  fields: {
    id,
    domains: many("[Domain!]!", "owner"),
    wrappedDomains: many("[WrappedDomain!]", "wrapped_owner"),
    registrations: many("[Registration!]", "registrant"),
    resolvedDomains: many("[Domain!]!", "resolved_address"),
    primaryName: computed(
      "String",
      "The name in its reverse record, or else its default name, when that is in normal form, resolves back to it and has not lapsed. A coinType asks for another EVM chain's.",
      (row, session, { coinType }) =>
        primaryName(session, String(row.id), (coinType ?? undefined) as bigint | undefined),
      { coinType: "BigInt" },
    ),
    ansibleEntries: many("[AnsibleEntry!]!", "account"),
    ansibleChanges: many("[AnsibleChange!]!", "account"),
  },
};
