import type { Row } from "../indexer/app-settings";
import type { Tables } from "./tables";

export type ScalarName = "ID" | "String" | "Bytes" | "BigInt" | "Int" | "Boolean";

interface FieldBase {
  description?: string;
  isRequired: boolean;
}

/** A column of the entity's rows. */
export interface ColumnField extends FieldBase {
  kind: "column";
  type: ScalarName;
  column: string;
  isList: boolean;
  /** Whether it is the name or the label of a row of `domain`, which have indexes of their own kind. */
  isName?: boolean;
}

/** Another entity, whose id is in a column. */
export interface OneField extends FieldBase {
  kind: "one";
  entity: string;
  column: string;
}

/** The rows of another entity whose column `via` equals our column `column`. */
export interface ManyField extends FieldBase {
  kind: "many";
  entity: string;
  column: string;
  via: string;
}

/** Finds other rows, as they are at the moment of the row at hand. */
export interface Finder {
  find(entity: string, id: unknown): Promise<Row | undefined>;
  /** That moment, in seconds. The present is the time of the last indexed block, as it is for a contract. */
  time(): Promise<number>;
}

/** Worked out from a row. It cannot be filtered or ordered by. */
export interface ComputedField extends FieldBase {
  kind: "computed";
  type: ScalarName;
  /** Its arguments, none of which is required. */
  args: Record<string, ScalarName>;
  resolve(row: Row, session: Finder, args: Record<string, unknown>): unknown;
}

export type Field = ColumnField | OneField | ManyField | ComputedField;

/** A GraphQL type, from which its root fields, filter and order are derived. */
export interface Entity {
  name: string;
  description?: string;
  /** The name of its plural root field, where that is not the singular with an s. */
  plural?: string;
  implements?: string;
  /** For an interface, the column that names each row's type. */
  typeColumn?: string;
  /** A query for its rows. Their column `since` is the block of their last change, unless `changedIn` names another. */
  rows(tables: Tables): string;
  changedIn?: string;
  /** For a column that holds an id, the fields in whose order an index has the rows with one such id. */
  indexedOrders?: Record<string, string[]>;
  fields: Record<string, Field>;
}

// Types are written as in GraphQL: "String", "String!", "[String!]".

export function column(
  type: `${ScalarName}${"" | "!"}` | `[${ScalarName}!]`,
  name: string,
  description?: string,
): ColumnField {
  return {
    kind: "column",
    type: type.replace(/\W/g, "") as ScalarName,
    column: name,
    isList: type.startsWith("["),
    isRequired: type.endsWith("!"),
    description,
  };
}

/** The entity's rows must have the column `name`, also for a label. */
export const nameColumn = (name: "name" | "label", description?: string): ColumnField => ({
  ...column("String", name, description),
  isName: true,
});

export function one(type: string, name: string, description?: string): OneField {
  return {
    kind: "one",
    entity: type.replace("!", ""),
    column: name,
    isRequired: type.endsWith("!"),
    description,
  };
}

export function many(type: `[${string}!]${"" | "!"}`, via: string, ours = "id"): ManyField {
  return { kind: "many", entity: type.replace(/\W/g, ""), via, column: ours, isRequired: type.endsWith("!") };
}

export function computed(
  type: ScalarName,
  description: string,
  resolve: ComputedField["resolve"],
  args: ComputedField["args"] = {},
): ComputedField {
  return { kind: "computed", type, isRequired: false, description, args, resolve };
}

export const id = column("ID!", "id");
