import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { LOOPBACK, listen } from "../../src/stack/ports";

// biome-ignore lint/suspicious/noExplicitAny: each test knows the shape of the JSON that it handles
export type Json = any;

export interface RpcRequest {
  method: string;
  params: Json[];
}

/** A reply is a JSON-RPC body, an HTTP status, or "drop" to close the connection without one. */
export type Fault = (request: RpcRequest, forward: () => Promise<Json>) => Promise<Json>;

/** Stands in front of a real node and gives it the habits and faults of others. */
export async function startProxy(upstream: string, fault: Fault = (_, forward) => forward()) {
  const server = createServer(async (incoming, response) => {
    const answer = async (request: RpcRequest & { id: number }) => {
      const init = {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(request),
      };
      const reply = await proxy.fault(request, async () => (await fetch(upstream, init)).json());
      return typeof reply === "object" ? { jsonrpc: "2.0", id: request.id, ...reply } : reply;
    };
    try {
      const body = JSON.parse(await text(incoming));
      const replies = await Promise.all([body].flat().map(answer));
      const status = replies.find((reply) => typeof reply === "number");
      if (replies.includes("drop")) response.destroy();
      else if (status) response.writeHead(status).end();
      else
        response
          .setHeader("content-type", "application/json")
          .end(JSON.stringify(Array.isArray(body) ? replies : replies[0]));
    } catch {
      response.destroy();
    }
  });
  const proxy = {
    url: `http://${LOOPBACK}:${await listen(server, 0, LOOPBACK, "")}`,
    fault,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  return proxy;
}
