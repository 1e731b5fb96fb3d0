import type { ColumnField, Entity, Field, ScalarName } from "./entity";

/** One key of an entity's `where`, such as `name_not_contains_nocase`. */
export interface Condition {
  field: Exclude<Field, { kind: "computed" }>;
  /** The type of the values that are compared. */
  type: ScalarName;
  test:
    | "is"
    | "in"
    | "gt"
    | "gte"
    | "lt"
    | "lte"
    | "contains"
    | "starts_with"
    | "ends_with"
    | "has"
    | "has_all"
    | "has_any"
    | "related";
  isNegated?: boolean;
  ignoresCase?: boolean;
}

type Operators = Record<string, Omit<Condition, "field" | "type">>;

const both = (test: Condition["test"], suffix = `_${test}`): Operators => ({
  [suffix]: { test },
  [`_not${suffix}`]: { test, isNegated: true },
});

const EQUALITY = { ...both("is", ""), ...both("in") };
const ORDER: Operators = {
  _gt: { test: "gt" },
  _gte: { test: "gte" },
  _lt: { test: "lt" },
  _lte: { test: "lte" },
};
const LIST: Operators = {
  ...both("is", ""),
  ...both("has"),
  _contains: { test: "has_all" },
  // As in graph-node, this is not the opposite of `_contains`: the list holds none of the values.
  _not_contains: { test: "has_any", isNegated: true },
};
const RELATED: Operators = { _: { test: "related" } };

const SEARCH: Operators = Object.fromEntries(
  Object.entries({ ...both("contains"), ...both("starts_with"), ...both("ends_with") }).flatMap(
    ([suffix, operator]) => [
      [suffix, operator],
      [`${suffix}_nocase`, { ...operator, ignoresCase: true }],
    ],
  ),
);

function operatorsOf({ type, isList }: Pick<ColumnField, "type" | "isList">): Operators {
  if (isList) return LIST;
  if (type === "Boolean") return EQUALITY;
  return type === "Int" || type === "BigInt"
    ? { ...EQUALITY, ...ORDER }
    : { ...EQUALITY, ...ORDER, ...SEARCH };
}

const known = new Map<Entity, Map<string, Condition>>();

/** Every key that the `where` of `entity` takes, but for `and`, `or` and `_change_block`. */
export function conditionsOf(entity: Entity): Map<string, Condition> {
  const conditions =
    known.get(entity) ??
    new Map(Object.entries(entity.fields).flatMap(([name, field]) => conditionsOn(name, field)));
  known.set(entity, conditions);
  return conditions;
}

function conditionsOn(name: string, field: Field): Array<[string, Condition]> {
  if (field.kind === "computed") return [];
  const type = field.kind === "column" ? field.type : "ID";
  const onValue =
    field.kind === "many" ? {} : operatorsOf({ type, isList: field.kind === "column" && field.isList });
  const operators = { ...onValue, ...(field.kind !== "column" && RELATED) };
  return Object.entries(operators).map(([suffix, operator]) => [name + suffix, { field, type, ...operator }]);
}
