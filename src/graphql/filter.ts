export type Filter = Record<string, unknown>;

/** The place in an order after which a page starts. */
export interface Cursor {
  field: string;
  value: unknown;
  id: unknown;
  beyond: "gt" | "lt";
}

/** The conditions that must all hold for `filter` to, with those under `and`. */
export function conjunctsOf(filter: Filter | null | undefined): Array<[string, unknown]> {
  return Object.entries(filter ?? {}).flatMap(([key, value]): Array<[string, unknown]> => {
    if (key !== "and") return [[key, value]];
    return ((value ?? []) as Filter[]).flatMap(conjunctsOf);
  });
}

/** `filter` without one of those conditions. */
export function without(filter: Filter | null, key: string, value: unknown): Filter {
  const { and, ...others } = filter ?? {};
  if (others[key] === value) delete others[key];
  return and ? { ...others, and: (and as Filter[]).map((each) => without(each, key, value)) } : others;
}

/** A filter for what comes after a cursor, where the id breaks ties. */
export const after = ({ field, value, id, beyond }: Cursor): Filter => ({
  or: [{ [`${field}_${beyond}`]: value }, { [field]: value, [`id_${beyond}`]: id }],
});

/** The cursor that the branches of an `or` spell out: as `after` does, or with `_gte` or `_lte` as ensjs does. */
export function cursorOf(branches: Array<Filter | null>): Cursor | undefined {
  const [past = [], tied = [], ...others] = branches.map(conjunctsOf).sort((a, b) => a.length - b.length);
  if (past.length !== 1 || tied.length !== 2 || others.length > 0) return undefined;

  const [key = "", value = null] = past[0] ?? [];
  const [, field, beyond] = key.match(/^(\w+)_(gt|lt)$/) ?? [];
  const { [`id_${beyond}`]: id = null, ...tie } = Object.fromEntries(tied);
  if (!field || value === null || id === null || (tie[field] ?? tie[`${key}e`]) !== value) return undefined;
  return { field, value, id, beyond: beyond as Cursor["beyond"] };
}
