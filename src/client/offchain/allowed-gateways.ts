import { UsageError } from "../../errors";

/**
 * The gateways that may be asked. A name's owner chooses the URL, so a server that resolves for
 * strangers lists those that it trusts: each allows its own path and those beneath it.
 */
export type Gateways = "any" | readonly string[];

export function isAllowed(gateways: Gateways, url: URL): boolean {
  if (!["http:", "https:"].includes(url.protocol) || url.username || url.password) return false;
  if (gateways === "any") return true;
  // Some servers decode these before they resolve "..", which would lead out of the allowed path.
  if (/%(2f|5c)/i.test(url.pathname)) return false;
  return gateways.some((gateway) => {
    const { origin, pathname } = new URL(gateway);
    return url.origin === origin && `${url.pathname}/`.startsWith(pathname.replace(/\/?$/, "/"));
  });
}

/** The URLs in the setting `GATEWAYS`. */
export function parseGateways(setting = ""): string[] {
  return setting
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((url) => {
      if (URL.canParse(url) && isAllowed("any", new URL(url))) return url;
      throw new UsageError(
        "GATEWAYS is a list of URLs, as in https://names.example.com/gateway, with no password.",
      );
    });
}
