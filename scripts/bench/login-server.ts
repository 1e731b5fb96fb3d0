// The server that login.ts measures.
import { randomBytes } from "node:crypto";
import { createLoginService } from "../../src/auth/service";
import { originPolicy } from "../../src/http/origins";
import { openServer } from "../../src/http/server";
import { DEFAULT_HOME } from "../../src/stack/home";
import { LOOPBACK } from "../../src/stack/ports";
import { announce } from "./measured-server";

/** High enough to admit everything, so that the limits still do their work. */
const LIMIT = "100000000";

async function main(): Promise<void> {
  const server = await openServer(LOOPBACK, 0);
  const { app } = await createLoginService({
    home: DEFAULT_HOME,
    env: {
      ETH_PRIVKEY: randomBytes(32).toString("hex"),
      LOGIN_RATE_LIMIT: LIMIT,
      LOGIN_FAILURE_LIMIT: LIMIT,
    },
    url: server.url,
    allowsOrigin: originPolicy(undefined),
    log: console.error,
  });
  server.serve(app);
  announce(server.url);
}

void main();
