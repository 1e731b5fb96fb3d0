import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { LOOPBACK, listen } from "../../src/stack/ports";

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

  const postUrl = `http://${LOOPBACK}:${await listen(server, 0, LOOPBACK, "")}/`;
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
