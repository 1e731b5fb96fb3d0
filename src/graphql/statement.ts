import { GraphQLError } from "graphql";
import { sortedPrefix } from "../indexer/layout";
import { entityNamed } from "./entities";
import type { Entity, Field, ScalarName } from "./entity";
import { LIMITS, overLimit } from "./limits";
import { type Condition, conditionsOf } from "./operators";
import type { Tables } from "./tables";

export type Filter = Record<string, unknown>;

export interface Page {
  first: number;
  skip: number;
  orderBy?: string | null;
  orderDirection?: "asc" | "desc" | null;
  where?: Filter | null;
}

const LIST_OPERATORS: Partial<Record<Condition["test"], string>> = { is: "=", has_any: "&&" };
const COMPARISONS = { gt: ">", gte: ">=", lt: "<", lte: "<=" };

/** Builds one SQL statement. Whatever a client has sent goes into `params`, never into the text. */
export class Statement {
  readonly params: unknown[] = [];
  #relations = 0;
  #conditions = 0;

  constructor(private readonly tables: Tables) {}

  param(value: unknown, type: string): string {
    return `$${this.params.push(value)}::${type}`;
  }

  /** The rows of `entity` for which `condition`, about the alias `t`, holds. */
  all(entity: Entity, condition: string): string {
    return `select t.* from (${entity.rows(this.tables)}) t where ${condition}`;
  }

  page(entity: Entity, { first, skip, orderBy, orderDirection, where }: Page, condition = "true"): string {
    // Postgres puts nulls last when ascending, and first when descending.
    const keys = [...new Set([...this.#sortKeys(entity, orderBy ?? "id"), "t.id"])];
    const order = keys.map((key) => `${key} ${orderDirection === "desc" ? "desc" : "asc"}`).join(", ");
    return `${this.all(entity, `${condition} and ${this.#where(entity, "t", where ?? {}, 0)}`)} order by ${order} limit ${first} offset ${skip}`;
  }

  count(entity: Entity, where: Filter): string {
    return `select count(*)::int as count from (${this.all(entity, this.#where(entity, "t", where, 0))}) c`;
  }

  /** `orderBy` is a field, or a relation and one of its fields, as in `parent__name`. */
  #sortKeys(entity: Entity, orderBy: string): string[] {
    const [name = "id", inner] = orderBy.split("__");
    const field = entity.fields[name];
    const column = columnOf(field);
    if (inner && field?.kind === "one") {
      const related = entityNamed(field.entity);
      return [
        `(select o.${columnOf(related.fields[inner])} from (${related.rows(this.tables)}) o where o.id = t.${column})`,
      ];
    }
    return column === "name" ? [sortedPrefix("t.name"), "t.name"] : [`t.${column}`];
  }

  #where(entity: Entity, alias: string, filter: Filter, depth: number): string {
    if (depth > LIMITS.filterDepth) throw overLimit(`A filter may nest ${LIMITS.filterDepth} deep`);
    const parts = Object.entries(filter).map(([key, value]) => {
      if (++this.#conditions > LIMITS.conditions)
        throw overLimit(`A filter may have ${LIMITS.conditions} conditions`);
      const condition = conditionsOf(entity).get(key);
      if (condition) return this.#condition(condition, alias, key, value, depth);
      if (value === null) return "true";
      if (key === "_change_block") {
        const from = this.param(String((value as { number_gte: number }).number_gte), "text");
        return `${alias}.${entity.changedIn ?? "since"} >= ${from}::bigint`;
      }

      const branches = (value as Array<Filter | null>).map((branch) =>
        this.#where(entity, alias, branch ?? {}, depth + 1),
      );
      return key === "or"
        ? `(${["false", ...branches].join(" or ")})`
        : `(${["true", ...branches].join(" and ")})`;
    });
    return `(${parts.join(" and ") || "true"})`;
  }

  #condition(condition: Condition, alias: string, key: string, value: unknown, depth: number): string {
    const { field, test, isNegated } = condition;
    const column = `${alias}.${field.column}`;
    if (value === null) {
      if (test === "is") return `${column} is ${isNegated ? "not " : ""}null`;
      throw new GraphQLError(`${key} cannot be null. Leave it out, or test the field itself for null.`);
    }

    if (field.kind === "column" && field.isList)
      return `${isNegated ? "not " : ""}(${this.#onList(condition, `coalesce(${column}, '{}')`, value)})`;
    if (field.kind !== "column" && test === "related") {
      if (++this.#relations > LIMITS.relationFilters)
        throw overLimit(`A filter may follow ${LIMITS.relationFilters} relations`);
      const [entity, inner] = [entityNamed(field.entity), `t${this.#relations}`];
      const link = `${inner}.${field.kind === "many" ? field.via : "id"} = ${column}`;
      return `exists (select from (${entity.rows(this.tables)}) ${inner} where ${link} and ${this.#where(entity, inner, value as Filter, depth + 1)})`;
    }
    return `${isNegated ? "not " : ""}(${this.#onValue(condition, column, value)})`;
  }

  #onList({ type, test }: Condition, list: string, value: unknown): string {
    const values = this.param(
      [value].flat().map((item) => asText(type, item)),
      "text[]",
    );
    return `${list} ${LIST_OPERATORS[test] ?? "@>"} ${values}`;
  }

  #onValue({ field, type, test, ignoresCase }: Condition, column: string, value: unknown): string {
    const values = [value].flat();
    const texts = values.map((item) => asText(type, item));
    const sqlType = sqlTypeOf(type, values);
    // Through text, because the two drivers encode numbers and booleans differently.
    if (test === "in") return `${column} = any(${this.param(texts, "text[]")}::${sqlType}[])`;

    const [text = ""] = texts;
    if (test === "contains" || test === "starts_with" || test === "ends_with")
      return this.#search(column, test, text, ignoresCase);

    const operator = COMPARISONS[test as keyof typeof COMPARISONS] ?? "=";
    const bound = `${this.param(text, "text")}::${sqlType}`;
    const comparison = `${column} ${operator} ${bound}`;
    if (field.column !== "name" || operator === "=") return comparison;
    // This follows from the comparison, and lets a page that starts at a name seek to it in the index.
    return `${comparison} and ${sortedPrefix(column)} ${operator[0]}= ${sortedPrefix(bound)}`;
  }

  #search(column: string, test: string, text: string, ignoresCase = false): string {
    const literal = (ignoresCase ? text.toLowerCase() : text).replace(/[\\%_]/g, "\\$&");
    const pattern = this.param(
      `${test === "starts_with" ? "" : "%"}${literal}${test === "ends_with" ? "" : "%"}`,
      "text",
    );
    if (!ignoresCase) return `${column} like ${pattern}`;

    // In the columns' collation, `ilike` knows the case of ASCII letters only. The others are lowered first.
    const letters = [...new Set(literal)].filter(
      (letter) => letter > "~" && [...letter.toUpperCase()].length === 1 && letter.toUpperCase() !== letter,
    );
    if (letters.length === 0) return `${column} ilike ${pattern}`;
    const [upper, lower] = [letters.map((letter) => letter.toUpperCase()), letters].map((list) =>
      this.param(list.join(""), "text"),
    );
    return `translate(${column}, ${upper}, ${lower}) ilike ${pattern}`;
  }
}

const columnOf = (field: Field | undefined): string => (field && "column" in field ? field.column : "id");

/** A value as it would be stored. Ids are lowercase, and no text holds NUL. */
export function asText(type: ScalarName, value: unknown): string {
  const text = String(value).replaceAll("\0", "\ufffd");
  return type === "ID" ? text.toLowerCase() : text;
}

function sqlTypeOf(type: ScalarName, values: unknown[]): string {
  if (type === "Boolean") return "boolean";
  if (type !== "Int" && type !== "BigInt") return "text";
  // A bigint column's index does not serve a comparison with a numeric.
  return values.every((value) => Math.abs(Number(value)) <= Number.MAX_SAFE_INTEGER) ? "bigint" : "numeric";
}
