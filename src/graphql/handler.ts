// This is graphql's own pipeline, without a server library. Such a library takes graphql as a peer, and
// in a project that has another version it gets that copy, which refuses our schema as "from another realm".
import {
  execute,
  type FormattedExecutionResult,
  GraphQLError,
  type GraphQLSchema,
  parse,
  validate,
} from "graphql";
import { LRUCache } from "lru-cache";
import * as z from "zod/mini";
import type { Rpc } from "../chain/rpc";
import { messageOf } from "../errors";
import type { IndexView } from "../indexer/layout";
import { checkCost } from "./cost";
import { LIMITS, overLimit } from "./limits";
import { LOOSE_RULES, type Query, tighten, variablesFor } from "./loose-queries";
import { buildSchema } from "./schema";
import { type Context, Reading } from "./session";

export interface GraphqlOptions {
  /** The index to answer from, when there is one. */
  view(): IndexView | undefined;
  /** The root chain's node. */
  node: Rpc;
  log(line: string): void;
}

export interface Answer {
  status: 200 | 400 | 503;
  body: FormattedExecutionResult;
}

const requestSchema = z.object({
  query: z.string(),
  variables: z.nullish(z.record(z.string(), z.unknown())),
  operationName: z.nullish(z.string()),
});

const refusal = (status: Answer["status"], message: string): Answer => ({
  status,
  body: { errors: [{ message }] },
});

/** Returns the function that answers the parameters of a GraphQL request. */
export function createGraphqlHandler({
  view,
  node,
  log,
}: GraphqlOptions): (params: unknown) => Promise<Answer> {
  let schema: GraphQLSchema | undefined;
  const validated = new LRUCache<string, Query>({
    maxSize: 1_000_000,
    sizeCalculation: (_, key) => key.length,
  });

  /** What a client can mend, it is told. The cause of anything else goes to the log. */
  const shown = (error: GraphQLError): GraphQLError => {
    const cause = error.originalError ?? error;
    if (cause instanceof GraphQLError) return error;
    log(`A query failed: ${messageOf(cause)}`);
    return new GraphQLError("The index could not answer. The server's log says why.", { path: error.path });
  };

  return async (params) => {
    const request = requestSchema.safeParse(params);
    if (!request.success)
      return refusal(400, 'A request is JSON with "query", and perhaps "variables" and "operationName".');
    const { query, variables, operationName } = request.data;

    // One request reads one index, even when another takes over meanwhile.
    const current = view();
    if (!current) return refusal(503, "The index is not available yet. See /ready.");
    schema ??= buildSchema();

    try {
      const key = JSON.stringify([operationName, query]);
      const known = validated.get(key);
      const tight = known ?? tighten(schema, parse(query, { maxTokens: LIMITS.tokens }), operationName);
      const { document } = tight;
      const variableValues = variablesFor(tight, variables ?? {});
      checkCost(schema, document, variableValues);
      const invalid = known ? [] : validate(schema, document, LOOSE_RULES, { maxErrors: 10 });
      if (invalid.length > 0) return { status: 200, body: { errors: invalid } };
      validated.set(key, tight);

      const contextValue: Context = { reading: new Reading(current, node) };
      const { data, errors: all = [] } = await execute({
        schema,
        document,
        contextValue,
        variableValues,
      });
      // A fault in a relation comes once for every row.
      const errors = [...new Map(all.map((error) => [error.message, error])).values()].map(shown);
      if (errors.some(({ extensions }) => extensions.code === "LIMIT_EXCEEDED"))
        return { status: 200, body: { errors } };
      return { status: 200, body: errors.length > 0 ? { errors, data } : { data } };
    } catch (error) {
      if (error instanceof RangeError)
        return { status: 200, body: { errors: [overLimit("The query is nested too deep")] } };
      if (error instanceof GraphQLError) return { status: 200, body: { errors: [error] } };
      throw error;
    }
  };
}
