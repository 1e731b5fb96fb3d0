import { existsSync } from "node:fs";
import { Hono } from "hono";
import type { ChainOptions } from "../../auth/chain";
import { createLoginService } from "../../auth/service";
import { infuraUrl } from "../../auth/settings";
import { JWKS_PATH } from "../../auth/verify-token";
import { readManifest } from "../../chain/manifest-file";
import { originOf } from "../../chain/node";
import { originPolicy } from "../../http/origins";
import { openServer } from "../../http/server";
import { runUntilStopped } from "../../stack/lifetime";
import { defineCommand } from "../command";
import { note, print, table } from "../output";
import { type ListeningFlags, withListeningFlags } from "../server-flags";
import { findTarget, type GlobalFlags, homeOf } from "../settings";

type Flags = GlobalFlags & ListeningFlags;

const command = defineCommand(
  "auth",
  "auth --port 3000",
  "auth --rpc http://127.0.0.1:8545 --deployment deployments/private.json",
);

export default withListeningFlags(command)
  .addHelpText(
    "after",
    "\nIt reads ORIGINS, ETH_PRIVKEY, DATABASE_URL, LOGGING and the LOGIN_ settings in docs/login.md.",
  )
  .action(() =>
    runUntilStopped(async (lifetime) => {
      const flags = command.optsWithGlobals() as Flags;
      const chain = await findChain(flags);
      const server = await openServer(flags.host, flags.port);
      lifetime.onEnd(server.close);

      const { url } = server;
      const login = await createLoginService({
        home: homeOf(flags),
        env: process.env,
        url,
        allowsOrigin: originPolicy(process.env.ORIGINS, server.origins),
        chain,
        // eth-auth logs to standard output, which --json keeps for the result.
        log: flags.json ? note : (line) => print({}, undefined, line),
      });
      lifetime.onEnd(login.close);
      server.serve(
        new Hono()
          .get("/health", (context) => context.json({ status: "ok" }))
          .route("/", login.app)
          .notFound((context) => context.json({ error: "There is no such route.", reason: "no_route" }, 404)),
      );

      const rows = [
        ["Keys", url + JWKS_PATH],
        ["Node", chain ? originOf(chain.rpcUrl) : "none, so contract accounts cannot log in"],
        ["Names", chain?.manifest ? `from chain ${chain.manifest.chainId}` : "none, so users are addresses"],
      ];
      const text = `Login is ready at ${url} (Ctrl-C stops it)\n\n${table(rows, "  ")}`;
      print(flags, { url, jwksUrl: url + JWKS_PATH }, text);
    }),
  );

/** Login needs neither a node nor a manifest, but a manifest that was named must exist. */
async function findChain(flags: Flags): Promise<ChainOptions | undefined> {
  const target = await findTarget(flags, infuraUrl(process.env));
  if (!target) return undefined;
  const hasManifest = flags.deployment || process.env.NAMESTEAD_DEPLOYMENT || existsSync(target.manifestPath);
  return {
    rpcUrl: target.rpcUrl,
    manifest: hasManifest ? await readManifest(target.manifestPath) : undefined,
  };
}
