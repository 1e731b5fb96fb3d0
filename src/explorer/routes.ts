import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { cors } from "hono/cors";
import type { Manifest } from "../chain/manifest";
import type { Rpc } from "../chain/rpc";
import { Reading } from "../graphql/session";
import type { OriginPolicy } from "../http/origins";
import type { IndexView } from "../indexer/layout";
import { NameService } from "./name-service";
import { asProtocol } from "./replies";
import { address, addressLookup, batch, checked, domainLookup, filters, RequestError } from "./requests";

const MAX_BODY_BYTES = 1_000_000;
/** The protocol's errors carry the status codes of gRPC. */
const GRPC_CODES = { 400: 3, 404: 5, 503: 14 };

export interface ExplorerOptions {
  /** The index to answer from, once it has caught up: until then, it would give names that are no longer true. */
  view(): IndexView | undefined;
  manifest(): Manifest;
  node: Rpc;
}

/** The routes that Blockscout calls on its name service. */
export function explorerRoutes({ view, manifest, node }: ExplorerOptions, allowsOrigin: OriginPolicy): Hono {
  const answer =
    (handle: (service: NameService, c: Context) => Promise<object>) =>
    async (c: Context): Promise<Response> => {
      try {
        const { chainId } = manifest();
        if (c.req.param("chainId") !== String(chainId))
          throw new RequestError(404, `This server has the names of chain ${chainId} only.`);
        const current = view();
        if (!current) throw new RequestError(503, "The index has not caught up yet. See /ready.");
        const session = await new Reading(current, node).at({});
        return c.json(await handle(new NameService(session, manifest(), node), c));
      } catch (error) {
        if (!(error instanceof RequestError)) throw error;
        return c.json({ code: GRPC_CODES[error.status], message: error.message }, error.status);
      }
    };
  const param = (c: Context, name: string): string => c.req.param(name) ?? "";

  const api = new Hono()
    .use(cors({ origin: (origin) => (allowsOrigin(origin) ? origin : null), allowMethods: ["GET", "POST"] }))
    .use(
      bodyLimit({ maxSize: MAX_BODY_BYTES, onError: (c) => c.json({ code: 3, message: "Too large." }, 413) }),
    )
    .get(
      "/protocols",
      answer(async () => ({ items: [asProtocol(manifest())] })),
    )
    .get(
      "/addresses/:address",
      answer((service, c) => service.getAddress(checked(address, param(c, "address")))),
    )
    .get(
      "/domains/:name",
      answer((service, c) => service.getDomain(param(c, "name"), checked(filters, c.req.query()))),
    )
    .get(
      "/domains/:name/events",
      answer((service, c) => service.listEvents(param(c, "name"), checked(filters, c.req.query()))),
    )
    // To the router a colon starts a parameter, and the explorer may send it as %3A. So these are told apart here.
    .on(
      ["GET", "POST"],
      "/:method",
      answer(async (service, c) => {
        const route = `${c.req.method} ${param(c, "method")}`;
        if (route === "POST addresses:batch-resolve-names")
          return service.resolveNames(checked(batch, await c.req.json().catch(() => null)).addresses);
        if (route === "GET addresses:lookup") {
          const lookup = checked(addressLookup, c.req.query());
          return service.lookUpAddress(lookup.address, lookup);
        }
        if (route === "GET domains:lookup") {
          const lookup = checked(domainLookup, c.req.query());
          return service.lookUpName(lookup.name, lookup);
        }
        throw new RequestError(404, "There is no such route.");
      }),
    );
  return new Hono().route("/api/v1/:chainId", api);
}
