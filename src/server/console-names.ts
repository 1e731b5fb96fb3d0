import { type Provider, VoidSigner } from "ethers";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { LRUCache } from "lru-cache";
import { registrarOf } from "../chain/manifest";
import { isOutage } from "../chain/node";
import { type Rpc, readBlock } from "../chain/rpc";
import type { NamesteadClient } from "../client/client";
import { createContext } from "../client/context";
import { findAccess } from "../client/take-back/access";
import { deletion } from "../client/take-back/goal";
import { messageOf, NamesteadError } from "../errors";
import type { Index } from "../indexer/indexer";
import { parseAddress } from "../names/address";
import { parseName } from "../names/normalize";
import type { Delegates, Quote, Refusal, RegistrarState, ResolvedName, Rights } from "./console-api";

/** What the console asks about a name, and the index does not hold. */
export function nameRoutes(index: Index, node: Rpc, client: () => NamesteadClient): Hono {
  const searches = new LRUCache<string, Promise<unknown>>({ max: 100 });
  let lastSearch: Promise<unknown> = Promise.resolve();

  /** A search of the node's logs is long and anyone may ask for one, so they take turns, and are kept for a block. */
  async function search<T>(subject: string, read: (client: NamesteadClient) => Promise<T>): Promise<T> {
    const key = `${subject} at ${(await readBlock(node, "latest")).hash}`;
    const kept = searches.get(key) as Promise<T> | undefined;
    if (kept) return kept;
    const result = lastSearch.then(client).then(read);
    searches.set(key, result);
    lastSearch = result.catch(() => searches.delete(key));
    return result;
  }

  return new Hono()
    .get("/resolve", async (c) => {
      const name = nameIn(c);
      const address = await client().getAddress(name);
      if (!address) return c.json({ error: `${name} does not resolve to an address.` }, 404);
      return c.json({ address } satisfies ResolvedName);
    })
    .get("/refusal", async (c) => {
      const refusal = await client().registrar.whyNotRegister(nameIn(c), accountIn(c));
      return c.json({ refusal } satisfies Refusal);
    })
    .get("/price", async (c) => {
      try {
        const { total, premium } = await client().getPrice(nameIn(c), {
          duration: Number(c.req.query("duration")),
        });
        return c.json({ total: String(total), premium: String(premium) } satisfies Quote);
      } catch (error) {
        if (!(error instanceof NamesteadError) || isOutage(error)) throw error;
        return c.json({ error: error.message }, 400);
      }
    })
    .get("/rights", async (c) =>
      c.json(await readRights(index, node, nameIn(c), accountIn(c), c.req.query("beneath") === "true")),
    )
    .get("/delegates", async (c) => {
      const name = nameIn(c);
      const delegates = await search(`delegates of ${name}`, (sdk) => sdk.listDelegates(name));
      return c.json({ delegates } satisfies Delegates);
    })
    .get("/registrar", async (c) => {
      const name = nameIn(c);
      if (!registrarOf(index.manifest, name)) return c.json({ error: `${name} has no registrar.` }, 404);
      return c.json<RegistrarState>(await search(`registrar of ${name}`, (sdk) => sdk.registrar.show(name)));
    });
}

function parameter(c: Context, key: string, parse: (text: string) => string): string {
  try {
    return parse(c.req.query(key) ?? "");
  } catch (error) {
    throw new HTTPException(400, { message: messageOf(error) });
  }
}

const nameIn = (c: Context): string => parameter(c, "name", parseName);
const accountIn = (c: Context): string => parameter(c, "account", parseAddress);

/** By the rules that `delete` itself follows, without the search of logs that its plan needs. */
async function readRights(
  { manifest }: Index,
  node: Rpc,
  name: string,
  account: string,
  beneath: boolean,
): Promise<Rights> {
  const context = createContext(manifest, new VoidSigner(account, node.provider as Provider), {
    gateways: [],
  });
  try {
    await findAccess(context, await deletion(context, name, beneath));
    return { mayTakeBack: true };
  } catch (error) {
    if (error instanceof NamesteadError && !isOutage(error)) return { mayTakeBack: false };
    throw error;
  }
}
