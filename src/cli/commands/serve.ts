import { infuraUrl } from "../../auth/settings";
import { openServer } from "../../http/server";
import { runUntilStopped } from "../../stack/lifetime";
import { defineCommand, wholeNumber } from "../command";
import { note, print, table } from "../output";
import { avatarOriginsFlag, type ListeningFlags, withListeningFlags } from "../server-flags";
import { type GlobalFlags, homeOf, requireTarget } from "../settings";

interface Flags extends GlobalFlags, ListeningFlags {
  labels?: string;
  logRange?: number;
  sources?: string;
  indexer: string;
  index: boolean;
  publicRpc?: string;
  avatarOrigins?: string[];
}

const command = defineCommand(
  "serve",
  "serve --rpc http://127.0.0.1:8545 --deployment deployments/private.json",
);

export default withListeningFlags(command)
  .option("--labels <file>", "a word list from which unknown labels are learned")
  .option(
    "--log-range <blocks>",
    "the most blocks in one eth_getLogs (default: found by trying)",
    wholeNumber(1),
  )
  .option("--sources <file>", "a JSON list of further chains, each with the names beneath one name")
  .option("--public-rpc <url>", "an RPC URL that the console may show to browsers and wallets")
  .addOption(avatarOriginsFlag())
  .option("--indexer <name>", "with DATABASE_URL: tells indexers of one deployment apart", "default")
  .option("--no-index", "with DATABASE_URL: serve the index that another process keeps")
  .action(() =>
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
