import { Command, CommanderError } from "commander";
import { messageOf, UsageError } from "../errors";
import { SIGNING_FLAGS } from "../keys/flags";
import { withFlags } from "./command";
import { note } from "./output";
import { withProposing } from "./proposing";
import { SUMMARIES } from "./summaries";

export const program = new Command("namestead")
  .description("ENS for any EVM chain that you run yourself")
  .version((require("namestead/package.json") as { version: string }).version)
  .option("--rpc <url>", "the node's URL (RPC_URL; default: the chain of `up`)")
  .option(
    "--deployment <file>",
    "the manifest (NAMESTEAD_DEPLOYMENT; default: that of `up`, or deployments/private.json)",
  )
  .option("--home <folder>", "where state is kept (NAMESTEAD_HOME; default: .namestead)")
  .option("--json", "print the result as JSON")
  .addHelpText(
    "afterAll",
    "\nWithout --keystore or --from, the first of PRIVATE_KEY, KEYSTORE and MNEMONIC signs, from the\nenvironment or .env. A keystore's password is KEYSTORE_PASSWORD, or is asked for.",
  )
  .hook("preAction", async () => (await import("../dot-env.js")).loadDotEnv());
withFlags(program, SIGNING_FLAGS);
withProposing(program);

/** Only a command that the arguments name can run, so the others are not loaded. */
function addCommands(): void {
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const isNamed = process.argv.includes(name, 2);
    program.addCommand(
      isNamed ? require(`./commands/${name}.js`).default : new Command(name).summary(summary),
    );
  }
}

function configure(command: Command): void {
  command
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage.");
  command.commands.forEach(configure);
}

/** Returns the exit code: 0 done, 1 failed or not found, 2 wrong usage. */
export async function run(): Promise<number> {
  try {
    addCommands();
    configure(program);
    await program.parseAsync();
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    note(`Error: ${messageOf(error)}`);
    if (process.env.NAMESTEAD_DEBUG) console.error(error);
    return error instanceof UsageError ? 2 : 1;
  }
}
