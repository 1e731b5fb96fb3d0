import { UsageError } from "../errors";

/** Whether a web page at `origin` may call the server. */
export type OriginPolicy = (origin: string) => boolean;

const LOOPBACK_ORIGIN = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/**
 * The policy for the setting `ORIGINS`: origins separated by spaces, or `*` for any. Without it,
 * pages on this machine are allowed. The server's `own` origins always are.
 */
export function originPolicy(setting: string | undefined, own: readonly string[] = []): OriginPolicy {
  const listed = (setting ?? "").split(/[\s,]+/).filter(Boolean);
  if (listed.includes("*")) return () => true;

  const allowed = new Set([...own, ...listed.map(parseOrigin)]);
  return (origin) => allowed.has(origin) || (listed.length === 0 && LOOPBACK_ORIGIN.test(origin));
}

function parseOrigin(text: string): string {
  if (/^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new UsageError(
    `ORIGINS holds ${JSON.stringify(text)}, which is not an origin such as https://app.example.com.`,
  );
}
