import { useLocation } from "preact-iso";
import { type Loading, useLoad } from "./use-load";

const PAGE_SIZE = 20;

/** The arguments of a GraphQL list field. */
export interface PageArguments {
  first: number;
  orderDirection: "asc" | "desc";
  where: Record<string, unknown>;
}

export interface PagedList<T> {
  /** Names the list in the page's URL. */
  id: string;
  /** All else that `load` depends on. */
  key: string;
  /** The unique field that `load` orders by. */
  cursor: keyof T & string;
  direction?: "asc" | "desc";
  size?: number;
  /** Rows of one group stay on one page, if they fit. */
  groupOf?(row: T): string;
  load(page: PageArguments): Promise<T[]>;
}

export interface Paged<T> {
  rows: T[];
  previous?: string;
  next?: string;
}

/** One page of a list. The URL holds a cursor rather than an offset, so any page is as quick as the first. */
export function usePaged<T>({
  id,
  key,
  cursor,
  direction = "asc",
  size = PAGE_SIZE,
  groupOf,
  load,
}: PagedList<T>): Loading<Paged<T>> {
  const { path, query } = useLocation();
  const [after, before] = [query[`${id}-after`], query[`${id}-before`]];

  const linkTo = (side: "after" | "before", row: T | undefined): string => {
    const params = new URLSearchParams(Object.entries(query).filter(([name]) => !name.startsWith(`${id}-`)));
    if (row) params.set(`${id}-${side}`, String(row[cursor]));
    return `${path}?${params}`;
  };

  const { data, error } = useLoad(JSON.stringify([id, key, after, before]), () => {
    const ascends = (direction === "asc") === (before === undefined);
    const bound = before ?? after;
    const where = bound === undefined ? {} : { [`${cursor}_${ascends ? "gt" : "lt"}`]: bound };
    return load({ first: size + 1, orderDirection: ascends ? "asc" : "desc", where });
  });
  if (!data) return { error };

  const beyond = data[size];
  const hasMore = beyond !== undefined;
  const whole = hasMore && groupOf ? data.findIndex((row) => groupOf(row) === groupOf(beyond)) : size;
  const rows = data.slice(0, whole || size);
  if (before !== undefined) rows.reverse();
  const [hasPrevious, hasNext] = before === undefined ? [after !== undefined, hasMore] : [hasMore, true];
  return {
    error,
    data: {
      rows,
      previous: hasPrevious ? linkTo("before", rows[0]) : undefined,
      next: hasNext ? linkTo("after", rows.at(-1)) : undefined,
    },
  };
}
