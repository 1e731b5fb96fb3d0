import { formatEther } from "ethers";
import { Hono } from "hono";
import { NodeUnreachableError } from "../chain/node";
import type { Rpc } from "../chain/rpc";
import type { NamesteadClient } from "../client/client";
import { describeFaucet } from "../client/questions";
import type { Index } from "../indexer/indexer";
import { looksLikeAddress } from "../names/address";
import type { AccessSettings, ConsoleConfig, Governance } from "./console-api";
import { publicStatus } from "./monitoring";
import { serveAsset, servePage } from "./pages";

const PAGES = ["/", "/search", "/name/*", "/account/*", "/mints"];

/** The console, and the few things that it needs from the chain. The node itself is never exposed. */
export function consoleRoutes(
  index: Index,
  node: Rpc,
  { rpcUrl, devAccounts }: Omit<ConsoleConfig, "manifest">,
): Hono {
  // Loaded at first use: the SDK's address formats would add to every start.
  const client = async (): Promise<NamesteadClient> =>
    (await import("../client/client.js")).createClient(index.manifest, node);
  const connectSources = rpcUrl ? `'self' ${new URL(rpcUrl).origin}` : "'self'";

  return new Hono()
    .on("GET", PAGES, (c) => servePage(c, "index.html", { "connect-src": connectSources }))
    .get("/assets/:file", (c) => serveAsset(c, c.req.param("file")))
    .get("/api/config", (c) =>
      c.json({ manifest: index.manifest, rpcUrl, devAccounts } satisfies ConsoleConfig),
    )
    .get("/api/status", (c) => c.json(publicStatus(index)))
    .get("/api/governance", async (c) => c.json(await readGovernance(await client())))
    .get("/api/access/:account", async (c) => {
      const account = c.req.param("account").toLowerCase();
      if (!looksLikeAddress(account)) return c.json({ error: "That is not an address." }, 400);
      return c.json(await readAccess(await client(), account));
    })
    .onError((error, c) => {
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
