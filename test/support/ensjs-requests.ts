import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import type { getSubnames } from "@ensdomains/ensjs/subgraph";

export interface GraphqlRequest {
  query: string;
  variables?: object;
}

type Client = Parameters<typeof getSubnames>[0];

/** The request that ensjs sends during `call`. It goes to a server that has no names. */
export async function sentByEnsjs(call: (client: Client) => Promise<unknown>): Promise<GraphqlRequest> {
  let sent: GraphqlRequest | undefined;
  const server = createServer(async (request, response) => {
    sent = (await json(request)) as GraphqlRequest;
    response.writeHead(200, { "content-type": "application/json", connection: "close" });
    response.end(JSON.stringify({ data: { domain: null, domains: [] } }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await call({ chain: { subgraphs: { ens: { url } } } } as Client).finally(() => server.close());
  if (!sent) throw new Error("ensjs sent no request");
  return sent;
}
