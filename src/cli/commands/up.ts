import { devAccounts } from "../../stack/dev-accounts";
import { runUntilStopped } from "../../stack/lifetime";
import { startStack } from "../../stack/up";
import { defineCommand, portNumber } from "../command";
import { note, print, table } from "../output";
import { type GlobalFlags, homeOf } from "../settings";

interface Flags extends GlobalFlags {
  chainPort: number;
  reset?: boolean;
}

export default defineCommand("up", "run a local chain with Namestead on it", "up --chain-port 9545")
  .option("--chain-port <port>", "the chain's port", portNumber, 8545)
  .option("--reset", "throw the chain away and start afresh")
  .action((_, command) =>
    runUntilStopped(async (lifetime) => {
      const flags = command.optsWithGlobals() as Flags;
      const { rpcUrl, manifest } = await startStack(
        { home: homeOf(flags), chainPort: flags.chainPort, reset: flags.reset ?? false, log: note },
        lifetime,
      );
      const accounts = devAccounts().map(({ address, privateKey }) => ({ address, privateKey }));
      const text = [
        "Namestead is ready. Ctrl-C stops it.",
        table(
          [
            ["RPC URL", rpcUrl],
            ["Chain id", String(manifest.chainId)],
          ],
          "  ",
        ),
      ];
      print(flags, { rpcUrl, chainId: manifest.chainId, accounts }, text.join("\n\n"));
    }),
  );
