// The server that gateway.ts measures: the routes of `serve`, without the index.

import { SigningKey } from "ethers";
import { connectNode } from "../../src/chain/node";
import { rpcOf } from "../../src/chain/rpc";
import { Gateway } from "../../src/gateway/gateway";
import { gatewayRoutes } from "../../src/gateway/routes";
import { openServer } from "../../src/http/server";
import { LOOPBACK } from "../../src/stack/ports";
import { announce } from "./measured-server";

async function main([key = "", rpcUrl = "", manifestPath = "", sourcesPath]: string[]): Promise<void> {
  const rootNode = rpcOf(await connectNode(rpcUrl));
  const server = await openServer(LOOPBACK, 0);
  server.serve(
    gatewayRoutes(
      new Gateway({
        key: new SigningKey(key),
        files: { rpcUrl, manifestPath, sourcesPath },
        rootNode,
        log: console.error,
      }),
    ),
  );
  announce(server.url);
}

void main(process.argv.slice(2));
