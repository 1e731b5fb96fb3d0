import { Network } from "ethers";
import { Hono } from "hono";
import { createLoginService } from "../auth/service";
import { NodeProvider, originOf } from "../chain/node";
import { rpcOf } from "../chain/rpc";
import { parseGateways } from "../client/offchain/allowed-gateways";
import { messageOf } from "../errors";
import { explorerRoutes } from "../explorer/routes";
import { Gateway } from "../gateway/gateway";
import { readGatewayKey } from "../gateway/key";
import { gatewayRoutes } from "../gateway/routes";
import { originPolicy } from "../http/origins";
import type { HttpServer } from "../http/server";
import type { Index } from "../indexer/indexer";
import type { IndexView } from "../indexer/layout";
import { type IndexOptions, openIndex } from "../indexer/open-index";
import { homePaths } from "../stack/home";
import type { Lifetime } from "../stack/lifetime";
import { consoleRoutes } from "./console-routes";
import { graphqlRoutes } from "./graphql-routes";
import { monitoringRoutes } from "./monitoring";

export interface ServeOptions extends Omit<IndexOptions, "folder"> {
  home: string;
  /** An RPC URL that browsers may see. `rpcUrl` may hold a secret, so it never takes its place. */
  publicRpcUrl?: string;
  /** The accounts that the node at `publicRpcUrl` signs for. */
  devAccounts?: string[];
  /** Where browsers may fetch avatars. */
  avatarOrigins?: string[];
}

/** Puts the index, GraphQL, login and the console on `server`, for `lifetime`. */
export async function serve(server: HttpServer, options: ServeOptions, lifetime: Lifetime): Promise<Index> {
  const { home, rpcUrl, publicRpcUrl = null, devAccounts = [], avatarOrigins = [], log } = options;
  if (publicRpcUrl !== null) originOf(publicRpcUrl);
  const allowsOrigin = originPolicy(process.env.ORIGINS, server.origins);
  const gatewayKey = readGatewayKey(process.env.GATEWAY_KEY, options, log);
  const ownGateways = gatewayKey ? server.origins.map((origin) => `${origin}/gateway`) : [];
  const gateways = [...ownGateways, ...parseGateways(process.env.GATEWAYS)];

  const index = await openIndex({ ...options, folder: homePaths(home).index }, lifetime);
  const chain = {
    rpcUrl,
    // After a reset of the chain, the index follows the new manifest, and so does login.
    get manifest() {
      return index.manifest;
    },
  };
  const login = await createLoginService({
    home,
    env: process.env,
    url: server.url,
    allowsOrigin,
    gateways,
    chain,
    log,
  });
  lifetime.onEnd(login.close);

  const node = rpcOf(new NodeProvider(rpcUrl, new Network("private", index.manifest.chainId)));
  const gateway = gatewayKey && new Gateway({ key: gatewayKey, files: options, rootNode: node, log });
  const caughtUp = (): IndexView | undefined =>
    index.current()?.isReady ? index.current()?.view : undefined;
  server.serve(
    new Hono()
      .route("/", monitoringRoutes(index))
      .route("/", graphqlRoutes({ view: () => index.current()?.view, node, log }, allowsOrigin))
      .route("/", explorerRoutes({ view: caughtUp, manifest: () => index.manifest, node }, allowsOrigin))
      .route("/", gatewayRoutes(gateway))
      .route("/", login.app)
      .route("/", consoleRoutes(index, node, { rpcUrl: publicRpcUrl, devAccounts, avatarOrigins, gateways }))
      .notFound((c) => c.json({ error: "There is no such route." }, 404))
      .onError((error, c) => {
        log(`${c.req.method} ${c.req.path} failed: ${messageOf(error)}`);
        return c.json({ error: "The server failed. Its log says why." }, 500);
      }),
  );
  return index;
}
