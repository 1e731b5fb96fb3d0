import { UsageError } from "../errors";

/** Whether a web page at `origin` may call the server. */
export type OriginPolicy = (origin: string) => boolean;

const LOOPBACK_ORIGIN = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;
const ENTRY = /^([a-z][a-z\d+.-]*:\/\/)(\*\.)?([^*]+)$/i;
const SUBDOMAINS = /^([\w-]+\.)+$/;

/**
 * The policy for the setting `ORIGINS`: origins separated by spaces, in which `https://*.example.com`
 * stands for the subdomains and `*` for any origin. Without it, pages on this machine are allowed.
 * The server's `own` origins always are.
 */
export function originPolicy(setting: string | undefined, own: readonly string[] = []): OriginPolicy {
  const listed = (setting ?? "").split(/[\s,]+/).filter(Boolean);
  if (listed.includes("*")) return () => true;

  const policies: OriginPolicy[] =
    listed.length > 0 ? listed.map(parseEntry) : [(origin) => LOOPBACK_ORIGIN.test(origin)];
  return (origin) => own.includes(origin) || policies.some((allows) => allows(origin));
}

function parseEntry(entry: string): OriginPolicy {
  const [, scheme = "", wildcard, rest = ""] = entry.match(ENTRY) ?? [];
  // `URL.origin` is "null" for the schemes of browser extensions and mobile apps.
  const url = URL.canParse(scheme + rest) ? new URL(scheme + rest) : undefined;
  if (!url?.host) {
    throw new UsageError(
      `ORIGINS holds ${JSON.stringify(entry)}, which is not an origin such as https://app.example.com.`,
    );
  }

  const [start, end] = [`${url.protocol}//`, url.host];
  if (!wildcard) return (origin) => origin === start + end;
  return (origin) =>
    origin.startsWith(start) &&
    origin.endsWith(end) &&
    SUBDOMAINS.test(origin.slice(start.length, -end.length));
}
