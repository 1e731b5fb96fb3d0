// The planner takes rows to be spread evenly, and an import leaves them in clumps. Left alone, it may walk all
// domains in order, and pass a million before the first of one parent or owner. So a page is told where to start.
import type { Entity } from "./entity";
import { conjunctsOf, type Filter, without } from "./filter";

/** The rows whose `column` holds `id`. */
export interface Key {
  column: string;
  id: unknown;
}

export interface Anchoring {
  /** Each of the page's rows has one of these, and an index has each one's rows in the page's order. May be empty. */
  keys: Key[];
  /** What is left of the filter. */
  rest: Filter;
  /** Whether a further key narrows the rows, so that it may be best to gather them all and sort. */
  hasSpareKey: boolean;
}

/** Each is a scan of its own. ensjs asks for four roles of an address. */
const MAX_KEYS = 4;

/** `via` is a key that every row must have, beside `filter`. */
export function anchor(entity: Entity, filter: Filter, orderBy: string, via?: Key): Anchoring {
  const ordersOf = ({ column }: Key): string[] | undefined => entity.indexedOrders?.[column];
  const candidates = [
    { keys: via ? [via] : [], rest: () => filter },
    ...conjunctsOf(filter).map(([name, value]) => ({
      keys: keysIn(entity, name === "or" ? ((value ?? []) as Filter[]) : [{ [name]: value }]),
      rest: () => without(filter, name, value),
    })),
  ].filter(({ keys }) => keys.length > 0 && keys.length <= MAX_KEYS && keys.every(ordersOf));

  const chosen = candidates.find(({ keys }) => keys.every((key) => ordersOf(key)?.includes(orderBy)));
  return {
    keys: chosen?.keys ?? [],
    rest: chosen?.rest() ?? filter,
    hasSpareKey: candidates.some((candidate) => candidate !== chosen),
  };
}

/** The key that each branch asks for. None, if any asks for something else. */
function keysIn(entity: Entity, branches: Filter[]): Key[] {
  const keys = branches.map(conjunctsOf).flatMap(([[name = "", id = null] = [], ...others]) => {
    const field = entity.fields[name];
    return field?.kind === "one" && id !== null && others.length === 0 ? [{ column: field.column, id }] : [];
  });
  return keys.length === branches.length ? keys : [];
}
