import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { Hex } from "viem";
import type { Gateway } from "./gateway";
import { Unanswered } from "./question";

const MAX_BODY_BYTES = 100_000;

/** Any page may ask: wallets and dapps of every origin resolve names, and the records are public. */
const HEADERS = { "access-control-allow-origin": "*", "cache-control": "no-store" };
const PREFLIGHT = {
  ...HEADERS,
  "access-control-allow-methods": "GET, POST",
  "access-control-allow-headers": "content-type",
  "access-control-max-age": "600",
};

const isHex = (value: unknown): value is string =>
  typeof value === "string" && value.length % 2 === 0 && /^0x[0-9a-f]*$/i.test(value);

/** Node.js reads no more than the length that is declared. Counting the bytes instead costs a third of a signature. */
const isSmall = (c: Context): boolean =>
  Number(c.req.header("content-length") ?? Number.NaN) <= MAX_BODY_BYTES;

/** `/gateway`, as EIP-3668 asks for it. Without a gateway, it says what is missing. */
export function gatewayRoutes(gateway: Gateway | undefined): Hono {
  async function answer(c: Context, { sender, data }: Record<string, unknown>): Promise<Response> {
    try {
      if (!gateway)
        throw new Unanswered(503, "This server is no gateway: it needs --sources and GATEWAY_KEY.");
      if (!isHex(sender) || sender.length !== 42 || !isHex(data))
        throw new Unanswered(400, "A request has a sender, which is an address, and data in hex.");
      const signed = await gateway.answer(sender.toLowerCase() as Hex, data.toLowerCase() as Hex);
      return c.json({ data: signed }, 200, HEADERS);
    } catch (error) {
      if (!(error instanceof Unanswered)) throw error;
      return c.json({ message: error.message }, error.status, HEADERS);
    }
  }
  const limit = bodyLimit({
    maxSize: MAX_BODY_BYTES,
    onError: (c) => c.json({ message: `A request may have ${MAX_BODY_BYTES} bytes.` }, 413, HEADERS),
  });

  return new Hono()
    .options("/gateway/*", (c) => c.body(null, 204, PREFLIGHT))
    .get("/gateway", (c) => answer(c, c.req.query()))
    .get("/gateway/:sender/:data", (c) =>
      answer(c, { sender: c.req.param("sender"), data: c.req.param("data").replace(/\.json$/, "") }),
    )
    .post(
      "/gateway/*",
      (c, next) => (isSmall(c) ? next() : limit(c, next)),
      async (c) => answer(c, Object(await c.req.json().catch(() => null))),
    );
}
