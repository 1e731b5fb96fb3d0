import { GraphQLError } from "graphql";
import { sortedPrefix } from "../indexer/layout";
import { anchor, type Key } from "./anchor";
import { entityNamed } from "./entities";
import type { Entity, Field, ScalarName } from "./entity";
import { type Cursor, cursorOf, type Filter } from "./filter";
import { LIMITS, overLimit } from "./limits";
import { inCaseOfNames, likePattern, type Search, searchNames } from "./name-search";
import { type Condition, conditionsOf } from "./operators";
import type { Tables } from "./tables";

export interface Page {
  first: number;
  skip: number;
  orderBy?: string | null;
  orderDirection?: "asc" | "desc" | null;
  where?: Filter | null;
}

/** Stands for each of the ids that `pages` was given. */
const EACH_KEY = Symbol();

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

  page(entity: Entity, { first, skip, orderBy, orderDirection, where }: Page, via?: Key): string {
    const { keys, rest, hasSpareKey } = anchor(entity, where ?? {}, orderBy ?? "id", via);
    const filter = this.#where(entity, "t", rest, 0);
    const condition =
      via && !keys.includes(via) ? `t.${via.column} = ${this.#id(via)} and ${filter}` : filter;
    // Postgres puts nulls last when ascending, and first when descending.
    const order = (...leading: string[]): string =>
      [...new Set([...leading, ...this.#sortKeys(entity, orderBy ?? "id"), "t.id"])]
        .map((key) => `${key} ${orderDirection === "desc" ? "desc" : "asc"}`)
        .join(", ");
    // With bounds that it cannot read, the planner expects to fetch a fifth. It then walks only for a large share.
    const bounds = (limit: number, offset: number): string =>
      hasSpareKey ? `limit (select ${limit}) offset (select ${offset})` : `limit ${limit} offset ${offset}`;

    // Only the key's own index has an order that starts with its column. A plain `=` would cancel that start.
    const scans = keys.map((key) => {
      const rows = this.all(entity, `t.${key.column} = any(array[${this.#id(key)}]) and ${condition}`);
      return `${rows} order by ${order(`t.${key.column}`)}`;
    });
    const [only = `${this.all(entity, condition)} order by ${order()}`] = scans;
    if (scans.length <= 1) return `${only} ${bounds(first, skip)}`;

    const pages = scans.map((scan) => `(${scan} ${bounds(first + skip, 0)})`).join(" union ");
    return `select t.* from (${pages}) t order by ${order()} limit ${first} offset ${skip}`;
  }

  /** A page for each of `ids` in `column`, and at most `limit` rows in all. */
  pages(entity: Entity, page: Page, column: string, ids: readonly string[], limit: number): string {
    const each = this.page(entity, page, { column, id: EACH_KEY });
    return `select page.* from unnest(${this.param(ids, "text[]")}) keys (key), lateral (${each}) page limit ${limit}`;
  }

  count(entity: Entity, where: Filter): string {
    return `select count(*)::int as count from (${this.all(entity, this.#where(entity, "t", where, 0))}) c`;
  }

  #id({ id }: Key): string {
    return id === EACH_KEY ? "keys.key" : this.#bound("ID", id);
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
    return keysOf(field, `t.${column}`);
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

      const cursor = key === "or" && cursorOf(value as Filter[]);
      const seek = cursor && this.#after(entity, alias, cursor);
      if (seek) return seek;

      const branches = (value as Array<Filter | null>).map((branch) =>
        this.#where(entity, alias, branch ?? {}, depth + 1),
      );
      return key === "or"
        ? `(${["false", ...branches].join(" or ")})`
        : `(${["true", ...branches].join(" and ")})`;
    });
    return `(${parts.join(" and ") || "true"})`;
  }

  /** An index cannot seek to an `or`, but it can to the same place as a comparison of rows. */
  #after(entity: Entity, alias: string, { field: name, value, id, beyond }: Cursor): string | undefined {
    const field = entity.fields[name];
    if (field?.kind !== "column") return undefined;
    const ours = row([...keysOf(field, `${alias}.${field.column}`), `${alias}.id`]);
    const place = row([...keysOf(field, this.#bound(field.type, value)), this.#bound("ID", id)]);
    // The planner goes by the first column alone. With `>` it would not count the ties, which a whole import can be.
    return `${ours} ${COMPARISONS[beyond]}= ${place} and ${ours} <> ${place}`;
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
    return `${isNegated ? "not " : ""}(${this.#onValue(condition, alias, value)})`;
  }

  #onList({ type, test }: Condition, list: string, value: unknown): string {
    const values = this.param(
      [value].flat().map((item) => asText(type, item)),
      "text[]",
    );
    return `${list} ${LIST_OPERATORS[test] ?? "@>"} ${values}`;
  }

  #onValue({ field, type, test, isNegated, ignoresCase }: Condition, alias: string, value: unknown): string {
    const column = `${alias}.${field.column}`;
    const seeksName = isName(field) && !isNegated;
    if (test === "in") {
      const values = [value].flat();
      const texts = values.map((item) => asText(type, item));
      const list = `${this.param(texts, "text[]")}::${sqlTypeOf(type, values)}[]`;
      const isIn = `${column} = any(${list})`;
      if (!seeksName) return isIn;
      return `${isIn} and ${sortedPrefix(column)} = any(array(select ${sortedPrefix("v")} from unnest(${list}) v))`;
    }

    if (test === "contains" || test === "starts_with" || test === "ends_with") {
      const text = asText(type, value);
      if (!seeksName) return this.#search(column, test, text, ignoresCase);
      const wanted = ignoresCase ? inCaseOfNames(text) : text;
      return searchNames(alias, field.column, test, wanted, (each) => this.param(each, "text"));
    }

    const operator = COMPARISONS[test as keyof typeof COMPARISONS] ?? "=";
    const bound = this.#bound(type, value);
    if (seeksName) return `${row(keysOf(field, column))} ${operator} ${row(keysOf(field, bound))}`;
    return `${column} ${operator} ${bound}`;
  }

  /** Through text, because the two drivers encode numbers and booleans differently. */
  #bound(type: ScalarName, value: unknown): string {
    return `${this.param(asText(type, value), "text")}::${sqlTypeOf(type, [value])}`;
  }

  #search(column: string, test: Search, text: string, ignoresCase = false): string {
    const literal = ignoresCase ? text.toLowerCase() : text;
    const pattern = this.param(likePattern(test, literal), "text");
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

const isName = (field: Field | undefined): boolean => field?.kind === "column" && field.isName === true;

/** What values of `field` are sorted by. A name's indexed part comes first, which does not change the order. */
const keysOf = (field: Field | undefined, value: string): string[] =>
  isName(field) ? [sortedPrefix(value), value] : [value];

const row = (values: string[]): string => `(${values.join(", ")})`;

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
