import { infuraUrl } from "../../auth/settings";
import { openServer } from "../../http/server";
import { parseAvatarOrigins } from "../../server/avatar-origins";
import { runUntilStopped } from "../../stack/lifetime";
import { defineCommand, portNumber, wholeNumber } from "../command";
import { note, print, table } from "../output";
import { type GlobalFlags, homeOf, requireTarget } from "../settings";

interface Flags extends GlobalFlags {
  port: number;
  host: string;
  labels?: string;
  logRange?: number;
  sources?: string;
  indexer: string;
  index: boolean;
  publicRpc?: string;
  avatarOrigins?: string[];
}

export default defineCommand(
  "serve",
  "serve --rpc http://127.0.0.1:8545 --deployment deployments/private.json",
)
  .option("--port <port>", "the server's port", portNumber, 42069)
  .option("--host <host>", "the address to listen on", "127.0.0.1")
  .option("--labels <file>", "a word list from which unknown labels are learned")
  .option(
    "--log-range <blocks>",
    "the most blocks in one eth_getLogs (default: found by trying)",
    wholeNumber(1),
  )
  .option("--sources <file>", "a JSON list of further chains, each of which manages one name")
  .option("--public-rpc <url>", "an RPC URL that the console may show to browsers and wallets")
  .option(
    "--avatar-origins <origins>",
    "the sites from which the console may show avatars (default: none)",
    parseAvatarOrigins,
  )
  .option("--indexer <name>", "with DATABASE_URL: tells indexers of one deployment apart", "default")
  .option("--no-index", "with DATABASE_URL: serve the index that another process keeps")
  .action((_, command) =>
    runUntilStopped(async (lifetime) => {
      // The help and a usage error need none of the server.
      const { serve } = await import("../../server/serve.js");
      const flags = command.optsWithGlobals() as Flags;
      const { rpcUrl, manifestPath } = await requireTarget(flags, infuraUrl(process.env));
      const server = await openServer(flags.host, flags.port);
      lifetime.onEnd(server.close);

      await serve(
        server,
        {
          home: homeOf(flags),
          rpcUrl,
          manifestPath,
          sourcesPath: flags.sources,
          labelsPath: flags.labels,
          logRange: flags.logRange,
          databaseUrl: process.env.DATABASE_URL || undefined,
          indexerName: flags.indexer,
          isReplica: !flags.index,
          publicRpcUrl: flags.publicRpc,
          avatarOrigins: flags.avatarOrigins,
          log: note,
        },
        lifetime,
      );
      const { url } = server;
      const addresses = table(
        [
          ["Console", url],
          ["GraphQL", `${url}/graphql`],
          ["Progress", `${url}/ready`],
        ],
        "  ",
      );
      print(flags, { url }, `Namestead is serving. Ctrl-C stops it.\n\n${addresses}\n`);
    }),
  );
