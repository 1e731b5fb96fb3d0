import { GraphQLError } from "graphql";
import { sortedPrefix } from "../indexer/layout";
import { anchorsOf } from "./anchor";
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

/** The rows whose `column` holds `key`, which is SQL. */
interface Via {
  column: string;
  key: string;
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

  /**
   * The planner takes rows to be spread evenly, and an import leaves them in clumps. It would walk all domains
   * in order, and might pass a million before the first of one parent or owner. So it is steered here.
   */
  page(entity: Entity, { first, skip, orderBy, orderDirection, where }: Page, via?: Via): string {
    const [field, filter] = [orderBy ?? "id", where ?? {}];
    // Postgres puts nulls last when ascending, and first when descending.
    const order = (...leading: string[]): string =>
      [...new Set([...leading, ...this.#sortKeys(entity, field), "t.id"])]
        .map((key) => `${key} ${orderDirection === "desc" ? "desc" : "asc"}`)
        .join(", ");
    const ordersOf = ({ column }: { column: string }): string[] | undefined => entity.indexedOrders?.[column];
    const hasOrder = (choice: { column: string }): boolean => ordersOf(choice)?.includes(field) === true;

    const anchors = anchorsOf(entity, filter);
    const leadingVia = via && hasOrder(via) ? via : undefined;
    const anchor = leadingVia ? undefined : anchors.find(({ choices }) => choices.every(hasOrder));
    const otherVia = leadingVia ? undefined : via;
    const conditions = [
      ...(otherVia ? [`t.${otherVia.column} = ${otherVia.key}`] : []),
      this.#where(entity, "t", anchor?.rest ?? filter, 0),
    ].join(" and ");
    // With bounds that it cannot read, it plans to fetch a fifth, and walks only for one who has a large share.
    const hasSpareAnchor = anchors.some((each) => each !== anchor) || (otherVia && ordersOf(otherVia));
    const bounds = (limit: number, offset: number): string =>
      hasSpareAnchor
        ? `limit (select ${limit}) offset (select ${offset})`
        : `limit ${limit} offset ${offset}`;

    // Only the column's own index has an order that starts with it. After a plain `=`, that start would be dropped.
    const starts = anchor?.choices.map(({ column, id }) => ({ column, key: this.#bound("ID", id) }));
    const scans = (starts ?? (leadingVia ? [leadingVia] : [])).map(
      ({ column, key }) =>
        `${this.all(entity, `t.${column} = any(array[${key}]) and ${conditions}`)} order by ${order(`t.${column}`)}`,
    );
    if (scans.length <= 1)
      return `${scans[0] ?? `${this.all(entity, conditions)} order by ${order()}`} ${bounds(first, skip)}`;

    const pages = scans.map((scan) => `(${scan} ${bounds(first + skip, 0)})`).join(" union ");
    return `select t.* from (${pages}) t order by ${order()} limit ${first} offset ${skip}`;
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
