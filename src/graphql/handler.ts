import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  GraphQLError,
  parse,
  visit,
} from "graphql";
import { createYoga, type Plugin, type YogaInitialContext } from "graphql-yoga";
import { messageOf } from "../errors";
import type { IndexView } from "../indexer/layout";
import { checkCost } from "./cost";
import { LIMITS, overLimit } from "./limits";
import { buildSchema } from "./schema";
import { Reading } from "./session";

export interface GraphqlOptions {
  /** The index to answer from, when there is one. */
  view(): IndexView | undefined;
  timestampOf(block: number): Promise<number>;
  log(line: string): void;
}

/** Answers GraphQL over HTTP, on whichever path it is given. */
export function createGraphqlHandler({
  view,
  timestampOf,
  log,
}: GraphqlOptions): (request: Request) => Response | Promise<Response> {
  const schema = buildSchema();
  const limits: Plugin<YogaInitialContext> = {
    onParse: ({ setParseFn }) => setParseFn(parseQuery),
    onValidate: ({ params, context }) =>
      checkCost(schema, params.documentAST, context.params.variables ?? {}),
    onExecute: ({ setExecuteFn }) => setExecuteFn(executeQuery),
  };

  const quiet = (): void => {};
  const yoga = createYoga({
    schema,
    context() {
      // One request reads one index, even when another takes over meanwhile.
      const current = view();
      const reading = current && new Reading(current, timestampOf);
      return {
        reading(): Reading {
          if (reading) return reading;
          throw new GraphQLError("The index is not available yet. See /ready.", {
            extensions: { http: { status: 503 } },
          });
        },
      };
    },
    plugins: [limits],
    graphqlEndpoint: "*",
    cors: false,
    graphiql: false,
    landingPage: false,
    multipart: false,
    maskedErrors: { isDev: false },
    logging: {
      debug: quiet,
      info: quiet,
      warn: quiet,
      error: (error: unknown) => log(`A query failed: ${messageOf(error)}`),
    },
  });
  return (request) => yoga.fetch(request);
}

function parseQuery(source: string): DocumentNode {
  try {
    // The subgraph takes a variable of either type for an id. Ours are String, so ID is read as that.
    return visit(parse(source, { maxTokens: LIMITS.tokens }), {
      NamedType: (node) =>
        node.name.value === "ID" ? { ...node, name: { ...node.name, value: "String" } } : undefined,
    });
  } catch (error) {
    throw error instanceof RangeError ? overLimit("The query is nested too deep") : error;
  }
}

/** graphql's own executor keeps fields in the order of the query, which Yoga's does not. */
async function executeQuery(args: ExecutionArgs): Promise<ExecutionResult> {
  const result = await execute(args);
  if (!result.errors) return result;

  // A fault in a relation comes once for every row.
  const errors = [...new Map(result.errors.map((error) => [error.message, error])).values()];
  return errors.some(({ extensions }) => extensions.code === "LIMIT_EXCEEDED")
    ? { errors }
    : { ...result, errors };
}
