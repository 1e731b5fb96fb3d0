import { type Context, Hono, type MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { messageOf } from "../../errors";
import type { OriginPolicy } from "../../http/origins";
import type { Logins } from "../logins";
import { Refusal } from "../refusal";
import type { LoginSettings } from "../settings";
import { InvalidTokenError, JWKS_PATH, type Jwks } from "../verify-token";
import { clientOf } from "./client";
import { readAddress, readBearerToken, readSignature } from "./input";
import { FailureLimit, RateLimit } from "./limits";
import { allowedOriginsOnly, originAsking, originsAnswering } from "./origin";
import { requestLog } from "./request-log";

const LOGIN_PATHS = ["/login/:address", "/login/:address/"];

export interface RouteParts {
  logins: Logins;
  jwks: Jwks;
  settings: LoginSettings;
  allowsOrigin: OriginPolicy;
  log(line: string): void;
}

/** Middleware is scoped to these routes, so that the app can be mounted at `/` beside others. */
export function loginRoutes({ logins, jwks, settings, allowsOrigin, log }: RouteParts): Hono {
  const challenges = new RateLimit(settings.rateLimit);
  const refreshes = new RateLimit(settings.rateLimit);
  const failures = new FailureLimit(settings.failureLimit);
  const client = (context: Context): string => clientOf(context, settings.trustedProxies);
  const logging = settings.logsRequests ? [requestLog(log)] : [];

  const app = new Hono();
  for (const path of ["/login/*", "/refresh"])
    app.use(path, ...logging, noStore, allowedOriginsOnly(allowsOrigin));
  app.use(JWKS_PATH, ...logging, cors());

  app.on("GET", LOGIN_PATHS, async (context) => {
    const address = readAddress(context);
    challenges.admit(client(context));
    const challenge = await logins.begin(address, originAsking(context, allowsOrigin));
    return context.json({ address: context.req.param("address"), challenge });
  });

  app.on("POST", LOGIN_PATHS, async (context) => {
    const address = readAddress(context);
    const signature = await readSignature(context, settings.maxBodyBytes);
    const grant = await failures.attempt(client(context), () =>
      logins.finish(address, originsAnswering(context), signature),
    );
    return context.json(grant);
  });

  // Early versions of eth-auth refresh by POST.
  app.on(["GET", "POST"], "/refresh", async (context) => {
    refreshes.admit(client(context));
    return context.json(await logins.refresh(readBearerToken(context)));
  });

  app.get(JWKS_PATH, (context) => context.json(jwks, 200, { "Cache-Control": "public, max-age=300" }));

  app.on("ALL", [...LOGIN_PATHS, "/refresh"], () => {
    throw new Refusal("method_not_allowed", "Use GET or POST.", { Allow: "GET, POST" });
  });
  app.all("/login/*", () => {
    throw new Refusal("malformed_request", "The path must be /login/ and then an address.");
  });

  return app.onError((error, context) => {
    const { message, reason, status, headers } = asRefusal(error, log);
    return context.json({ error: message, reason }, status, headers);
  });
}

const noStore: MiddlewareHandler = (context, next) => {
  context.header("Cache-Control", "no-store");
  return next();
};

function asRefusal(error: Error, log: (line: string) => void): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InvalidTokenError)
    return new Refusal("invalid_token", error.message, { "WWW-Authenticate": "Bearer" });
  log(`A login request failed: ${messageOf(error)}`);
  return new Refusal("internal_error", "The login server failed. Its log says why.");
}
