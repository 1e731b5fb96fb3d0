import { formatEther } from "ethers";
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { NodeUnreachableError } from "../chain/node";
import type { Rpc } from "../chain/rpc";
import { createClient, type NamesteadClient } from "../client/client";
import { GatewayError } from "../client/offchain/fetch-answer";
import { describeFaucet } from "../client/questions";
import type { Index } from "../indexer/indexer";
import { looksLikeAddress } from "../names/address";
import type { AccessSettings, ConsoleConfig, Governance } from "./console-api";
import { nameRoutes } from "./console-names";
import { publicStatus } from "./monitoring";
import { serveAsset, servePage } from "./pages";
import { pageFor } from "./shortcuts";

const PAGES = ["/", "/search", "/names", "/name/*", "/account/*", "/registrar/*", "/mints"];

interface ConsoleSettings extends Omit<ConsoleConfig, "manifest"> {
  /** Where the server and its pages may look names up off chain. */
  gateways: string[];
}

/**
 * The console, and the few things that it needs from the chain. The node itself is never exposed.
 * Mount it last: it takes any path of one word that a browser asks for.
 */
export function consoleRoutes(index: Index, node: Rpc, { gateways, ...settings }: ConsoleSettings): Hono {
  const client = (): NamesteadClient => createClient(index.manifest, node, { gateways });
  const { rpcUrl, avatarOrigins } = settings;
  const policy = {
    "connect-src": [
      "'self'",
      ...new Set([...(rpcUrl ? [rpcUrl] : []), ...gateways].map((url) => new URL(url).origin)),
    ].join(" "),
    "img-src": ["'self'", "data:", ...avatarOrigins].join(" "),
  };

  return new Hono()
    .on("GET", PAGES, (c) => servePage(c, "index.html", policy))
    .get("/assets/:file", (c) => serveAsset(c, c.req.param("file")))
    .get("/api/config", (c) => c.json({ manifest: index.manifest, ...settings } satisfies ConsoleConfig))
    .get("/api/status", (c) => c.json(publicStatus(index)))
    .route("/api", nameRoutes(index, node, client))
    .get("/api/governance", async (c) => c.json(await readGovernance(client())))
    .get("/api/access/:account", async (c) => {
      const account = c.req.param("account").toLowerCase();
      if (!looksLikeAddress(account)) return c.json({ error: "That is not an address." }, 400);
      return c.json(await readAccess(client(), account));
    })
    .get("/:word", async (c, next) => {
      const isPerson = c.req.header("accept")?.includes("text/html") ?? false;
      const page = pageFor(c.req.param("word"), index.manifest, isPerson);
      if (page) return c.redirect(page);
      return isPerson ? servePage(c, "index.html", policy, 404) : next();
    })
    .onError((error, c) => {
      if (error instanceof GatewayError) return c.json({ error: error.message }, 502);
      if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
      if (error instanceof NodeUnreachableError)
        return c.json({ error: "The server cannot reach the chain." }, 502);
      throw error;
    });
}

async function readGovernance({ mints }: NamesteadClient): Promise<Governance> {
  const [members, votes, faucet] = await Promise.all([mints.list(), mints.openVotes(), mints.getFaucet()]);
  return {
    ...members,
    votes,
    faucet: { balance: formatEther(faucet.balance), limits: describeFaucet(faucet) },
  };
}

async function readAccess({ kv, mints }: NamesteadClient, account: string): Promise<AccessSettings> {
  const perMint = (await mints.list()).mints.map(async (mint) => ({
    mint,
    ...(await kv.getAccess(account, mint)),
  }));
  return { default: await kv.getAccess(account), mints: await Promise.all(perMint) };
}
