// Each row belongs to one chain, so that chains are indexed, and reorganised, independently.
//
// A table with a `_past` twin keeps history. Its row holds the state since a block; the first change
// in a later block moves that state to the twin, where `until` is the block that ended it.

import { customType } from "drizzle-orm/pg-core";
import { bigint, boolean, index, int8, integer, onchainTable, primaryKey, sql } from "ponder";
import { lettersAndPairs, sortedPrefix } from "../layout.js";
import { settings } from "./settings.mjs";

/** Compares by bytes, whatever the database's locale. */
const text = customType<{ data: string }>({ dataType: () => 'text COLLATE "C"' });
const whole = () => int8({ mode: "number" }).notNull();

const since = () => ({ chain: whole(), since: whole(), sinceTime: whole() });
const until = () => ({ until: whole(), untilTime: whole() });

const sorted = (column: string) => sql.raw(sortedPrefix(column));

const { trigramSchema } = settings.database;
const trigramsOf = (column: string) => sql.raw(`${column} ${trigramSchema}.gin_trgm_ops`);

/** New entries would otherwise wait in a list that every search reads, until a vacuum that PGlite never runs. */
const AT_ONCE = { fastupdate: "off" };

const domainState = () => ({
  id: text().notNull(),
  ...since(),
  owner: text().notNull(),
  resolver: text(),
  resolvedAddress: text(),
  /** Whether its resolver is the LinkResolver. `resolver` is then the one before, which still holds its records. */
  isLinked: boolean(),
  ttl: bigint(),
  isMigrated: boolean().notNull(),
  subdomainCount: integer().notNull(),
  registration: text(),
  registeredAt: int8({ mode: "number" }),
  /** The holder of a rented name's token. Elsewhere the owner, but for the moment in which a registrar holds the name. */
  registrant: text(),
  /** When a rented name expires. Its grace period comes after. */
  expiry: bigint(),
  /** What was last paid for it. */
  cost: bigint(),
  /** Who holds the wrapper's token. */
  tokenHolder: text(),
  /** The same, while the registry gives the name to the wrapper. */
  wrappedOwner: text(),
  fuses: integer(),
  wrappedExpiry: bigint(),
});

export const domain = onchainTable(
  "domain",
  {
    ...domainState(),
    /** The name of the source that writes this row. */
    source: text().notNull(),
    /** Of the rows that chains have for one node, the highest rank is shown. */
    rank: integer().notNull(),
    parent: text(),
    labelhash: text(),
    label: text(),
    name: text(),
    createdAt: whole(),
    // Linked lists, with which a label is healed by key look-ups: Ponder builds no index until backfill ends.
    lastChild: text(),
    previousSibling: text(),
    previousUnlabelled: text(),
  },
  (table) => ({
    pk: primaryKey({ columns: [table.id, table.chain] }),
    byName: index("domain_by_name").on(sorted("name")),
    byLabel: index("domain_by_label").on(sorted("label")),
    byAge: index("domain_by_age").on(table.createdAt, table.id),
    byLetters: index("domain_by_letters")
      .using("gin", sql.raw(lettersAndPairs("name")))
      .with(AT_ONCE),
    ...(trigramSchema && {
      byTrigrams: index("domain_by_trigrams")
        .using("gin", trigramsOf("name"), trigramsOf("label"))
        .with(AT_ONCE),
    }),
    byLabelhash: index("domain_by_labelhash").using("hash", table.labelhash),
    byRegistration: index("domain_by_registration").using("hash", table.registration),
    byParent: index("domain_by_parent").on(table.parent, table.id),
    byParentAndName: index("domain_by_parent_and_name").on(table.parent, sorted("name")),
    byParentAndLabel: index("domain_by_parent_and_label").on(table.parent, sorted("label")),
    byParentAndAge: index("domain_by_parent_and_age").on(table.parent, table.createdAt, table.id),
    byOwner: index("domain_by_owner").on(table.owner, table.id),
    byOwnerAndAge: index("domain_by_owner_and_age").on(table.owner, table.createdAt, table.id),
    byRegistrant: index("domain_by_registrant").on(table.registrant, table.createdAt, table.id),
    byWrappedOwner: index("domain_by_wrapped_owner")
      .on(table.wrappedOwner, table.createdAt, table.id)
      .where(sql`wrapped_owner is not null`),
    byResolvedAddress: index("domain_by_resolved_address").on(
      table.resolvedAddress,
      table.createdAt,
      table.id,
    ),
  }),
);

export const domainPast = onchainTable("domain_past", { ...domainState(), ...until() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.chain, table.since] }),
  byOwner: index("domain_past_by_owner").on(table.owner),
}));

/** A label that is known, or the last of the domains that are waiting for it. */
export const label = onchainTable(
  "label",
  { hash: text().notNull(), chain: whole(), text: text(), lastUnlabelled: text() },
  (table) => ({
    pk: primaryKey({ columns: [table.hash, table.chain] }),
  }),
);

export const account = onchainTable("account", { id: text().notNull(), ...since() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.chain] }),
}));

const resolverState = () => ({
  id: text().notNull(),
  ...since(),
  /** How often the records were cleared. A record counts only while it has the same number. */
  generation: integer().notNull(),
  /** What `addr(node)` answers, which may be the default address. */
  addr: text(),
  /** The default address, if this contract answers with it for chains that have none (ENSIP-19). */
  defaultAddr: text(),
  contentHash: text(),
  pubkey: text(),
  name: text(),
  /** The node of `name`, when that is in normal form. */
  nameNode: text(),
});

export const resolver = onchainTable("resolver", resolverState(), (table) => ({
  pk: primaryKey({ columns: [table.id] }),
}));

export const resolverPast = onchainTable("resolver_past", { ...resolverState(), ...until() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.since] }),
}));

const recordState = () => ({
  id: text().notNull(),
  ...since(),
  resolver: text().notNull(),
  generation: integer().notNull(),
  kind: text().$type<"text" | "coin" | "interface">().notNull(),
  key: text().notNull(),
  /** Null once deleted. */
  value: text(),
  /** The bytes of a text that `value` cannot hold exactly. */
  bytes: text(),
  /** The `sequence` of the event that created it. */
  position: whole(),
});

export const record = onchainTable("record", recordState(), (table) => ({
  pk: primaryKey({ columns: [table.id] }),
  byResolver: index("record_by_resolver").using("hash", table.resolver),
}));

export const recordPast = onchainTable("record_past", { ...recordState(), ...until() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.since] }),
  byResolver: index("record_past_by_resolver").on(table.resolver),
}));

const entryState = () => ({
  id: text().notNull(),
  ...since(),
  account: text().notNull(),
  key: text().notNull(),
  value: text().notNull(),
  writer: text().notNull(),
});

export const entry = onchainTable("entry", entryState(), (table) => ({
  pk: primaryKey({ columns: [table.id] }),
  byAccount: index("entry_by_account").on(table.account, table.id),
}));

export const entryPast = onchainTable("entry_past", { ...entryState(), ...until() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.since] }),
  byAccount: index("entry_past_by_account").on(table.account),
}));

export const keyName = onchainTable("key_name", { key: text().primaryKey(), name: text().notNull() });

const mintState = () => ({ id: text().notNull(), ...since(), isActive: boolean().notNull() });

export const mint = onchainTable("mint", mintState(), (table) => ({
  pk: primaryKey({ columns: [table.id] }),
}));

export const mintPast = onchainTable("mint_past", { ...mintState(), ...until() }, (table) => ({
  pk: primaryKey({ columns: [table.id, table.since] }),
}));

/** A registry whose fallback has been closed. */
export const closedFallback = onchainTable("closed_fallback", { id: text().primaryKey() });

/** One row a log, for every type of event. src/graphql/entities says which field is in which column. */
export const event = onchainTable(
  "event",
  {
    id: text().primaryKey(),
    ...since(),
    sequence: whole(),
    transaction: text().notNull(),
    kind: text().notNull(),
    /** The id of the domain, resolver or entry. */
    subject: text().notNull(),
    account: text(),
    key: text(),
    value: text(),
    number: bigint(),
    writer: text(),
    /** The type of registration event that this log is as well. */
    registrationKind: text(),
  },
  (table) => ({
    bySubject: index("event_by_subject").using("hash", table.subject),
    bySequence: index("event_by_sequence").on(table.sequence),
    changesByAccount: index("event_changes_by_account")
      .on(table.account, table.sequence)
      .where(sql`kind = 'ValueSet'`),
  }),
);
