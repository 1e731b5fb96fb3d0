import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface GatewayRequest {
  sender: string;
  data: string;
}

/** An EIP-3668 gateway on a free loopback port. `respond` gives the data to answer with, or an HTTP status. */
export async function startGateway(respond: (request: GatewayRequest) => string | number) {
  const requests: GatewayRequest[] = [];
  const server = createServer(async (incoming, outgoing) => {
    const [, sender = "", data = ""] = incoming.url!.split("/");
    const request = incoming.method === "GET" ? { sender, data } : JSON.parse(await text(incoming));
    requests.push(request);
    const response = respond(request);
    const failed = typeof response === "number";
    outgoing.writeHead(failed ? response : 200, { "content-type": "application/json" });
    outgoing.end(JSON.stringify(failed ? { message: "Refused" } : { data: response }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const postUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return {
    postUrl,
    getUrl: `${postUrl}{sender}/{data}`,
    requests,
    async stop() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
