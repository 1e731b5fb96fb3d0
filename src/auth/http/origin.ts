import type { Context, MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import type { OriginPolicy } from "../../http/origins";
import { Refusal } from "../refusal";

/** An origin goes into the message to sign, so even `ORIGINS=*` admits nothing else, such as `null`. */
const WELL_FORMED = /^[a-z][a-z\d+.-]{0,31}:\/\/[\w.:[\]-]{1,260}$/i;
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

const isAllowed = (origin: string, policy: OriginPolicy): boolean =>
  WELL_FORMED.test(origin) && policy(origin);

/** Refuses pages of other origins, and lets those of allowed ones read the answer. */
export function allowedOriginsOnly(policy: OriginPolicy): MiddlewareHandler {
  const preflight = cors({ origin: (origin) => origin, allowMethods: ["GET", "POST"], maxAge: 600 });
  return (context, next) => {
    const origin = context.req.header("origin");
    if (origin === undefined) return next();
    if (!isAllowed(origin, policy)) {
      throw new Refusal(
        "origin_not_allowed",
        `Pages at ${JSON.stringify(origin.slice(0, 300))} may not log in here. The server's ORIGINS lists those that may.`,
      );
    }
    if (context.req.method === "OPTIONS") return preflight(context, next);

    // `cors` would turn each answer into a full web Response, which is slow on Node.js.
    context.header("Access-Control-Allow-Origin", origin);
    context.header("Access-Control-Expose-Headers", "Retry-After");
    context.header("Vary", "Origin");
    return next();
  };
}

/** The origin of the page that asks for a challenge. Browsers leave `Origin` out of a GET to a page's own. */
export function originAsking({ req }: Context, policy: OriginPolicy): string | undefined {
  const stated = req.header("origin");
  if (stated !== undefined) return stated;

  const host = req.header("host") ?? "";
  let origin = ["http", "https"]
    .map((scheme) => `${scheme}://${host}`)
    .find((candidate) => req.header("referer")?.startsWith(`${candidate}/`));
  // Browsers send this header only over HTTPS, or to this machine.
  if (req.header("sec-fetch-site") === "same-origin")
    origin ??= `${LOOPBACK_HOST.test(host) ? "http" : "https"}://${host}`;
  return origin !== undefined && isAllowed(origin, policy) ? origin : undefined;
}

/** The origins whose challenges a POST may answer. The server's own pages may have asked without one. */
export function originsAnswering({ req }: Context): Array<string | undefined> {
  const origin = req.header("origin");
  return origin?.endsWith(`://${req.header("host")}`) ? [origin, undefined] : [origin];
}
