import type { Entity } from "./entity";
import { conjunctsOf, type Filter, without } from "./filter";

/** A condition at which an index can start: one of a few columns holds an id, such as an owner's. */
export interface Anchor {
  choices: Array<{ column: string; id: unknown }>;
  /** The filter's other conditions. */
  rest: Filter;
}

/** Each choice is a scan of its own. ensjs asks for four roles of an address. */
const MAX_CHOICES = 4;

export function anchorsOf(entity: Entity, filter: Filter): Anchor[] {
  return conjunctsOf(filter).flatMap(([key, value]) => {
    const branches = key === "or" ? ((value ?? []) as Filter[]).map(conjunctsOf) : [[[key, value] as const]];
    const choices = branches.flatMap(([only, ...others]) => {
      const [name = "", id = null] = only ?? [];
      const field = entity.fields[name];
      const isIndexed = field?.kind === "one" && entity.indexedOrders?.[field.column] !== undefined;
      return isIndexed && id !== null && others.length === 0 ? [{ column: field.column, id }] : [];
    });
    const isAnchor =
      choices.length === branches.length && choices.length > 0 && choices.length <= MAX_CHOICES;
    return isAnchor ? [{ choices, rest: without(filter, key, value) }] : [];
  });
}
