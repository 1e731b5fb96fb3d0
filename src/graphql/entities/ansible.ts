import { exactText } from "../../names/text";
import { column, computed, type Entity, id, many, one } from "../entity";
import type { Tables } from "../tables";
import { logFields } from "./events";

const keyName = (tables: Tables): string =>
  `(select name from ${tables.keyName} k where k.key = e.key) as key_name`;

const valueFields = {
  account: one("Account!", "account", "The zero address holds the globals."),
  key: column("Bytes!", "key"),
  keyName: column("String", "key_name", "Null until a write has announced it."),
  value: column("Bytes!", "value"),
  text: computed("String", "The value as text, when it is UTF-8.", ({ value }) => exactText(String(value))),
  writer: one("Account!", "writer", "The account itself, or a mint."),
};

export const ansibleEntry: Entity = {
  name: "AnsibleEntry",
  plural: "ansibleEntries",
  description: "A key that holds a value. Its id is account-key.",
  rows: (tables) => `select *, ${keyName(tables)} from ${tables.state("entry")} e where value <> '0x'`,
  fields: {
    id,
    ...valueFields,
    blockNumber: column("Int!", "since"),
    updatedAt: column("BigInt!", "since_time"),
    history: many("[AnsibleChange!]!", "subject"),
  },
};

export const ansibleChange: Entity = {
  name: "AnsibleChange",
  description: "One write to a key. An empty value is a deletion.",
  rows: (tables) => `select *, ${keyName(tables)} from ${tables.event} e where kind = 'ValueSet'`,
  fields: {
    id,
    entry: one("AnsibleEntry", "subject", "Null while the key is deleted."),
    ...valueFields,
    ...logFields,
  },
};

export const mint: Entity = {
  name: "Mint",
  description: "A service that may write for others. Its id is its address.",
  rows: (tables) => `select * from ${tables.state("mint")} m where is_active`,
  fields: { id, account: one("Account!", "id"), createdAt: column("BigInt!", "since_time") },
};
