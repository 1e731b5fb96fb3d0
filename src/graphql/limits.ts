import { GraphQLError } from "graphql";

export const LIMITS = {
  first: 1000,
  skip: 5000,
  requestBytes: 1_000_000,
  tokens: 10_000,
  depth: 12,
  /** With fragments expanded. */
  fields: 1000,
  /** Root fields and list relations, each of which is a statement. */
  lists: 100,
  /** The objects that a query would give if every list were full. */
  cost: 5_000_000,
  /** The objects that it does give. */
  rows: 100_000,
  answerCharacters: 100_000_000,
  filterDepth: 12,
  conditions: 500,
  /** Conditions such as `parent_`. Each is a join, and the time to plan them grows fast. */
  relationFilters: 20,
};

export const DEFAULT_FIRST = 100;

export function overLimit(rule: string): GraphQLError {
  return new GraphQLError(`${rule}. Ask for less at a time.`, { extensions: { code: "LIMIT_EXCEEDED" } });
}
