import { CommitmentProposedError } from "../../client/eth/commitment";
import { showTime } from "../../client/eth/units";
import { homePaths } from "../../stack/home";
import { defineCommand } from "../command";
import { keepSubnamesFlag, removeSubnamesFlag, reviewLeftovers } from "../leftovers";
import { note } from "../output";
import { type PayingFlags, payingOf, withPayingFlags } from "../paying";
import { RECORDS_HELP, recordsFromArguments } from "../record-arguments";
import { secretFiles } from "../secret-files";
import { openSession } from "../session";
import { homeOf } from "../settings";

const command = defineCommand(
  "register",
  "register alice.test text.url=https://example.com --primary",
  "register pay.alice.test --owner bob.test",
  "register alice.eth --duration 2y",
)
  .argument("<name>")
  .argument("[records...]", `${RECORDS_HELP} (default: address=<owner>)`)
  .option("--owner <account>", "who gets the name (default: you)")
  .option("--primary", "make it your primary name")
  .addOption(removeSubnamesFlag("the subnames that an earlier owner left"))
  .addOption(keepSubnamesFlag());

export default withPayingFlags(command).action(
  async (input: string, pairs: string[], flags: PayingFlags & { owner?: string; primary?: boolean }) => {
    const records = recordsFromArguments(pairs);
    const store = secretFiles(homePaths(homeOf(command.optsWithGlobals())).commitments);
    const { client, done } = await openSession(command, "write");
    const registered = await client
      .register(input, { ...flags, ...payingOf(flags), records, store })
      .catch((error) => {
        // The commitment alone is then the batch.
        if (!(error instanceof CommitmentProposedError)) throw error;
        note(error.message);
      });
    if (!registered) return;

    const { name, owner, expiry, price, ...receipt } = registered;
    const heading = `${name} is registered, but an earlier owner left these beneath it:`;
    const subnames = await reviewLeftovers(client, command.optsWithGlobals(), { name, owner }, heading);
    const until = expiry === undefined ? "" : ` until ${showTime(expiry)}`;
    done(receipt, { name, owner, expiry, price, subnames }, `Registered ${name} to ${owner}${until}.`);
  },
);
