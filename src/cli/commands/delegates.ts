import { Option } from "commander";
import { parseName } from "../../names/normalize";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { table } from "../output";
import { openSession } from "../session";

export default defineCommand("delegates", "delegates alice.test", "delegates alice.test --remove bob.test")
  .argument("<name>")
  .addOption(
    new Option("--add <account>", "let this account write the records").conflicts(["remove", "clear"]),
  )
  .addOption(new Option("--remove <accounts...>", "remove these of your delegates").conflicts("clear"))
  .option("--clear", "remove all of your delegates, also from a name that you no longer own")
  .action(async (input: string, flags: { add?: string; remove?: string[]; clear?: boolean }, command) => {
    const name = parseName(input);
    const { client, print, done } = await openSession(
      command,
      Object.keys(flags).length > 0 ? "write" : "read",
    );

    if (flags.add !== undefined) {
      const delegate = await client.toAddress(flags.add);
      const receipt = await client.setDelegate(name, delegate, true);
      return done(receipt, { name, delegate }, `${delegate} may now write the records of ${name}.`);
    }
    if (flags.remove || flags.clear) {
      const { removed, ...receipt } = await client.removeDelegates(name, flags.remove);
      return done(receipt, { name, removed }, `Removed ${count(removed.length, "delegate")} of ${name}.`);
    }

    const delegates = await client.listDelegates(name);
    const rows = delegates.map(({ delegate, owner, active }) => [
      delegate,
      active ? "may write its records" : `may write its records once ${owner} owns it`,
    ]);
    print({ name, delegates }, rows.length > 0 ? table(rows) : `${name} has no delegates.`);
  });
