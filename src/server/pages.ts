import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Context } from "hono";
import { getMimeType } from "hono/utils/mime";
import { builtFile } from "../built-file";

/** Where the build puts the console and GraphiQL. */
const WEB_ROOT = builtFile("web");

const STRICT_POLICY = {
  "default-src": "'none'",
  "script-src": "'self'",
  "style-src": "'self'",
  "img-src": "'self' data:",
  "connect-src": "'self'",
  "base-uri": "'none'",
  "form-action": "'none'",
  "frame-ancestors": "'none'",
};

/** An HTML page under a strict content security policy, with `directives` in place of the usual ones. */
export async function servePage(
  c: Context,
  file: string,
  directives: Record<string, string> = {},
  status: 200 | 404 = 200,
): Promise<Response> {
  const policy = Object.entries({ ...STRICT_POLICY, ...directives }).map(
    ([name, sources]) => `${name} ${sources}`,
  );
  return c.html(await readFile(join(WEB_ROOT, file), "utf8"), status, {
    "content-security-policy": policy.join("; "),
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
    "cache-control": "no-cache",
  });
}

/** A built script, style or image. Its name holds a hash of its content, so it can be cached for good. */
export async function serveAsset(c: Context, file: string): Promise<Response> {
  const content =
    /^\w[\w.-]*$/.test(file) && (await readFile(join(WEB_ROOT, "assets", file)).catch(() => undefined));
  if (!content) return c.notFound();
  return c.body(new Uint8Array(content), 200, {
    "content-type": getMimeType(file) ?? "application/octet-stream",
    "x-content-type-options": "nosniff",
    "cache-control": "public, max-age=31536000, immutable",
  });
}
