import { isIP } from "node:net";
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";

/** Whom a request counts against: an IPv4 address, or an IPv6 /64, since one client holds all of that. */
export function clientOf(context: Context, trustedProxies: number): string {
  const peer = (context.env as Partial<HttpBindings> | undefined)?.incoming?.socket.remoteAddress ?? "";
  const forwarded = trustedProxies > 0 ? forwardedFor(context, trustedProxies) : undefined;
  const address = (forwarded ?? peer).replace(/^::ffff:(?=.*\.)|%.*/gi, "");
  return isIP(address) === 6 ? networkOf(address) : address;
}

/** Each proxy appends its peer, so whatever stands further left is the client's own claim. */
function forwardedFor(context: Context, trustedProxies: number): string | undefined {
  const hops = context.req.header("x-forwarded-for")?.split(",") ?? [];
  const hop = (hops.at(-trustedProxies) ?? hops[0] ?? "").trim();
  const withoutPort = hop.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return isIP(withoutPort) ? withoutPort : undefined;
}

function networkOf(ipv6: string): string {
  const [head = [], tail = []] = ipv6.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  const prefix = groups.slice(0, 4).map((group) => Number.parseInt(group, 16).toString(16));
  return `${prefix.join(":")}::/64`;
}
