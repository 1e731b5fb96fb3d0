import { once } from "node:events";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import type { Hono } from "hono";
import { listen } from "../stack/ports";

export interface HttpServer {
  /** Where a browser on this machine finds it. */
  url: string;
  /** The origins under which its own pages are opened. */
  origins: string[];
  /** Until this is called, every request gets 503. */
  serve(app: Pick<Hono, "fetch">): void;
  close(): Promise<void>;
}

/** Takes the port at once, so that a busy one is reported before any slow work. */
export async function openServer(host: string, port: number): Promise<HttpServer> {
  let fetch: Hono["fetch"] = () => Response.json({ error: "The server is starting." }, { status: 503 });
  const server = createServer(getRequestListener((request, bindings) => fetch(request, bindings)));
  const actualPort = await listen(server, port, host, "--port");

  const shownHost = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : host;
  const url = `http://${shownHost.includes(":") ? `[${shownHost}]` : shownHost}:${actualPort}`;
  return {
    url,
    origins: [url, `http://localhost:${actualPort}`],
    serve(app) {
      fetch = app.fetch;
    },
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}
