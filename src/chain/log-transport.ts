import { once } from "node:events";
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type { FetchRequest, GetUrlResponse } from "ethers";
import { WINDOW_BYTES } from "./log-reader";

const MAX_REPLY_BYTES = 2 * WINDOW_BYTES;
const TOO_LARGE: GetUrlResponse = { statusCode: 413, statusMessage: "Too Large", headers: {}, body: null };

/**
 * HTTP for ethers that hangs up on a long reply of logs, which `LogReader` takes for a refusal. Nothing else can
 * bound a reply, because only the node knows how many logs a range of blocks has.
 */
export async function boundedTransport(request: FetchRequest): Promise<GetUrlResponse> {
  const { url, method, headers, timeout } = request;
  const body = Buffer.from(request.body ?? []);
  const outgoing = (/^https:/i.test(url) ? https : http).request(url, { method, headers, timeout });
  let response: IncomingMessage | undefined;
  outgoing.on("timeout", () => (response ?? outgoing).destroy(new Error("request timeout")));
  [response] = (await once(outgoing.end(body), "response")) as [IncomingMessage];
  // From here on, the response tells of a broken connection too.
  outgoing.on("error", () => {});

  const isZipped = response.headers["content-encoding"] === "gzip";
  const most = asksForRangeOfLogs(body.toString()) ? MAX_REPLY_BYTES : Number.POSITIVE_INFINITY;
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of isZipped ? pipeline(response, createGunzip(), () => {}) : response) {
    size += piece.length;
    if (size > most) return TOO_LARGE;
    pieces.push(piece);
  }
  return {
    statusCode: response.statusCode ?? 0,
    statusMessage: response.statusMessage ?? "",
    headers: Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, `${value}`])),
    body: Buffer.concat(pieces),
  };
}

/** One block cannot be split, so its logs are taken at any size. */
function asksForRangeOfLogs(body: string): boolean {
  if (!body.includes('"eth_getLogs"')) return false;
  const [filter] = JSON.parse(body).params ?? [];
  return filter?.fromBlock !== filter?.toBlock;
}
