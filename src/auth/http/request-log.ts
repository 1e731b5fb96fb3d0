import type { MiddlewareHandler } from "hono";

/** The paths that cannot hold a token or a key that was put in the wrong place. */
const SAFE_PATH = /^\/(login\/0x[0-9a-f]{40}\/?|refresh|\.well-known\/jwks\.json)$/i;

/** Logs a line for each request. It shows no header, query or body. */
export function requestLog(log: (line: string) => void): MiddlewareHandler {
  return async (context, next) => {
    const startedAt = performance.now();
    await next();
    const { method, path } = context.req;
    const shownPath = SAFE_PATH.test(path) ? path : "/login/…";
    const elapsed = Math.round(performance.now() - startedAt);
    log(`${new Date().toISOString()} ${context.res.status} ${method} ${shownPath} ${elapsed} ms`);
  };
}
