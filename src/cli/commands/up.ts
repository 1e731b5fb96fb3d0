import type { FlagValues } from "../../flags";
import { devAccounts } from "../../stack/dev-accounts";
import { runUntilStopped } from "../../stack/lifetime";
import { defineCommand, portNumber } from "../command";
import { FILE_FLAGS } from "../file-flags";
import { note, print, table } from "../output";
import { avatarOriginsFlag, type ListeningFlags, withListeningFlags } from "../server-flags";
import { type GlobalFlags, homeOf } from "../settings";

interface Flags extends GlobalFlags, ListeningFlags, FlagValues<typeof FILE_FLAGS> {
  chainPort: number;
  names?: string;
  reset?: boolean;
  eth?: boolean;
  avatarOrigins?: string[];
}

const command = defineCommand("up", "up --names names.csv");

export default withListeningFlags(command)
  .option("--chain-port <port>", "the chain's port, always on 127.0.0.1", portNumber, 8545)
  .option("--names <file>", "a name file to apply at the start")
  .option("--encoding <name>", FILE_FLAGS.encoding.description)
  .option("--sheet <name>", FILE_FLAGS.sheet.description)
  .option("--eth", "add .eth, with expiry, NFTs and wrapped names")
  .option("--reset", "throw the chain away and start afresh")
  .addOption(avatarOriginsFlag())
  .action(() =>
    runUntilStopped(async (lifetime) => {
      // The help and a usage error need none of the server.
      const { startStack } = await import("../../server/up.js");
      const flags = command.optsWithGlobals() as Flags;
      note("Starting Namestead");
      const options = {
        ...flags,
        home: homeOf(flags),
        databaseUrl: process.env.DATABASE_URL || undefined,
        log: note,
      };
      const {
        url,
        rpcUrl,
        manifest: { chainId },
      } = await startStack(options, lifetime);

      const accounts = devAccounts().map(({ address, privateKey }) => ({ address, privateKey }));
      const text = [
        "\nFunded development accounts. Their keys are public: they must never hold value.",
        table(
          accounts.map(({ address, privateKey }) => [address, privateKey]),
          "  ",
        ),
        "Namestead is ready. Ctrl-C stops it.",
        table(
          [
            ["Console", url],
            ["GraphQL", `${url}/graphql`],
            ["RPC URL", rpcUrl],
            ["Chain id", String(chainId)],
          ],
          "  ",
        ),
      ];
      print(flags, { url, rpcUrl, chainId, accounts }, `${text.join("\n\n")}\n`);
    }),
  );
