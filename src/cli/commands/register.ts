import { defineCommand } from "../command";
import { keepSubnamesFlag, removeSubnamesFlag, reviewLeftovers } from "../leftovers";
import { RECORDS_HELP, recordsFromArguments } from "../record-arguments";
import { openSession } from "../session";

export default defineCommand(
  "register",
  "register a name, or a subname of your own, with its records",
  "register alice.test text.url=https://example.com --primary",
  "register pay.alice.test --owner bob.test",
)
  .argument("<name>")
  .argument("[records...]", `${RECORDS_HELP} (default: address=<owner>)`)
  .option("--owner <account>", "who gets the name (default: you)")
  .option("--primary", "make it your primary name")
  .addOption(removeSubnamesFlag("the subnames that an earlier owner left"))
  .addOption(keepSubnamesFlag())
  .action(async (input: string, pairs: string[], options: { owner?: string; primary?: boolean }, command) => {
    const records = recordsFromArguments(pairs);
    const { client, done } = await openSession(command, "write");
    const { name, owner, ...receipt } = await client.register(input, { ...options, records });
    const heading = `${name} is registered, but an earlier owner left these beneath it:`;
    const subnames = await reviewLeftovers(client, command.optsWithGlobals(), { name, owner }, heading);
    done(receipt, { name, owner, subnames }, `Registered ${name} to ${owner}.`);
  });
