import { hexlify, toUtf8Bytes } from "ethers";
import { column, computed, type Entity, id, many, one } from "../entity";
import type { Tables } from "../tables";

const isSet = (kind: string): string =>
  `c.resolver = r.id and c.generation = r.generation and c.kind = '${kind}' and c.value is not null`;

const records =
  (kind: string) =>
  (tables: Tables): string =>
    `select c.id, c.resolver, c.key, c.value, c.bytes, c.since from ${tables.state("record")} c join ${tables.state("resolver")} r on ${isSet(kind)}`;

export const resolver: Entity = {
  name: "Resolver",
  description: "The records that one contract holds for one node. Its id is address-node.",
  rows: (tables) => `
    select *, left(id, 42) as address, substr(id, 44, 66) as node,
      (select array_agg(c.key order by c.position) from ${tables.state("record")} c where ${isSet("text")}) as texts,
      (select array_agg(c.key order by c.position) from ${tables.state("record")} c where ${isSet("coin")}) as coin_types,
      greatest(since, (select max(c.since) from ${tables.state("record")} c where c.resolver = r.id)) as changed
    from ${tables.state("resolver")} r`,
  changedIn: "changed",
  fields: {
    id,
    domain: one("Domain", "node"),
    address: column("Bytes!", "address"),
    addr: one("Account", "addr"),
    contentHash: column("Bytes", "content_hash"),
    texts: column("[String!]", "texts", "The keys of the text records that are set."),
    coinTypes: column("[BigInt!]", "coin_types", "The coin types of the addresses that are set."),
    events: many("[ResolverEvent!]!", "subject"),
    name: column(
      "String",
      "name",
      "The name that a reverse record claims, unchecked. See Account.primaryName.",
    ),
    pubkey: column("Bytes", "pubkey", "x, then y."),
    textRecords: many("[TextRecord!]!", "resolver"),
    addressRecords: many("[AddressRecord!]!", "resolver"),
    interfaceRecords: many("[InterfaceRecord!]!", "resolver"),
  },
};

export const textRecord: Entity = {
  name: "TextRecord",
  rows: records("text"),
  fields: {
    id,
    resolver: one("Resolver!", "resolver"),
    key: column("String!", "key", "A key that is not plain UTF-8 shows as [hash]."),
    value: column("String!", "value", "NUL, and bytes that are not UTF-8, show as U+FFFD."),
    bytes: computed(
      "Bytes",
      "The value's exact bytes.",
      ({ bytes, value }) => bytes ?? hexlify(toUtf8Bytes(String(value))),
    ),
  },
};

export const addressRecord: Entity = {
  name: "AddressRecord",
  // The planner may cast before it filters, and the key of another kind is no number.
  rows: (tables) =>
    `select *, (case when key ~ '^[0-9]{1,78}$' then key::numeric end) as coin_type from (${records("coin")(tables)}) c`,
  fields: {
    id,
    resolver: one("Resolver!", "resolver"),
    coinType: column("BigInt!", "coin_type"),
    address: column("Bytes!", "value"),
  },
};

export const interfaceRecord: Entity = {
  name: "InterfaceRecord",
  rows: records("interface"),
  fields: {
    id,
    resolver: one("Resolver!", "resolver"),
    interfaceID: column("Bytes!", "key"),
    implementer: column("Bytes!", "value"),
  },
};
