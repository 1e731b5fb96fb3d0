import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { cors } from "hono/cors";
import { createGraphqlHandler, type GraphqlOptions } from "../graphql/handler";
import { LIMITS } from "../graphql/limits";
import type { OriginPolicy } from "../http/origins";
import { servePage } from "./pages";

export function graphqlRoutes(options: GraphqlOptions, allowsOrigin: OriginPolicy): Hono {
  const handle = createGraphqlHandler(options);
  const tooLarge = {
    errors: [{ message: `A request may have ${LIMITS.requestBytes} bytes. Ask for less at a time.` }],
  };

  return new Hono().on(
    ["GET", "POST", "OPTIONS"],
    ["/graphql", "/subgraph"],
    cors({
      origin: (origin) => (allowsOrigin(origin) ? origin : null),
      allowMethods: ["GET", "POST"],
      maxAge: 600,
    }),
    bodyLimit({
      maxSize: LIMITS.requestBytes,
      onError: (c) => c.json(tooLarge, 413, { connection: "close" }),
    }),
    async (c) => {
      const wantsPage =
        c.req.method === "GET" &&
        (c.req.query("query") === undefined || c.req.header("accept")?.includes("text/html"));
      if (wantsPage)
        return servePage(c, "graphiql.html", { "style-src": "'self' 'unsafe-inline'", "font-src": "data:" });
      const { status, body } = await handle(await paramsOf(c).catch(() => undefined));
      return c.json(body, status);
    },
  );
}

async function paramsOf({ req }: Context): Promise<unknown> {
  if (req.method === "POST") return req.json();
  const { variables, ...params } = req.query();
  return { ...params, variables: variables ? JSON.parse(variables) : undefined };
}
