import { Network } from "ethers";
import { Hono } from "hono";
import { NodeProvider } from "../chain/node";
import { readBlock } from "../chain/rpc";
import { messageOf } from "../errors";
import { originPolicy } from "../http/origins";
import type { HttpServer } from "../http/server";
import type { Index } from "../indexer/indexer";
import { type IndexOptions, openIndex } from "../indexer/open-index";
import { homePaths } from "../stack/home";
import type { Lifetime } from "../stack/lifetime";
import { graphqlRoutes } from "./graphql-routes";
import { monitoringRoutes } from "./monitoring";

export interface ServeOptions extends Omit<IndexOptions, "folder"> {
  home: string;
}

/** Puts the index, GraphQL, login and the console on `server`, for `lifetime`. */
export async function serve(server: HttpServer, options: ServeOptions, lifetime: Lifetime): Promise<Index> {
  const { home, rpcUrl, log } = options;
  const allowsOrigin = originPolicy(process.env.ORIGINS, server.origins);
  const index = await openIndex({ ...options, folder: homePaths(home).index }, lifetime);
  const node = new NodeProvider(rpcUrl, new Network("private", index.manifest.chainId));
  const timestampOf = async (block: number): Promise<number> => (await readBlock(node, block)).timestamp;

  server.serve(
    new Hono()
      .route("/", monitoringRoutes(index))
      .route("/", graphqlRoutes({ view: () => index.current()?.view, timestampOf, log }, allowsOrigin))
      .onError((error, c) => {
        log(`${c.req.method} ${c.req.path} failed: ${messageOf(error)}`);
        return c.json({ error: "The server failed. Its log says why." }, 500);
      }),
  );
  return index;
}
