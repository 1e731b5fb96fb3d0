#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { loadDotEnv } from "../dot-env";
import { messageOf, UsageError } from "../errors";
import { SIGNING_FLAGS } from "../keys/flags";
import { withFlags } from "./command";
import { note } from "./output";
import { withProposing } from "./proposing";

/** Each is the default export of its file in ./commands. */
const COMMANDS = [
  "up",
  "deploy",
  "genesis",
  "register",
  "set",
  "transfer",
  "price",
  "renew",
  "wrap",
  "unwrap",
  "fuses",
  "delete",
  "reclaim",
  "resolve",
  "reverse",
  "link",
  "list",
  "history",
  "delegates",
  "registrar",
  "kv",
  "mint",
  "apply",
  "export",
  "migrate",
  "serve",
  "auth",
  "indexers",
  "doctor",
];

const program = new Command("namestead")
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
  );
withFlags(program, SIGNING_FLAGS);
withProposing(program);

/** Loading every command takes a second, so only the help that lists them does. */
function addCommands(): void {
  const asked = COMMANDS.filter((name) => name === process.argv[2]);
  for (const name of asked.length > 0 ? asked : COMMANDS)
    program.addCommand(require(`./commands/${name}`).default);
}

function configure(command: Command): void {
  command
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage.");
  command.commands.forEach(configure);
}

/** Returns the exit code: 0 done, 1 failed or not found, 2 wrong usage. */
async function main(): Promise<number> {
  try {
    loadDotEnv();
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

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});

// Open connections must not keep a finished command alive, and piped output must not be cut short.
void main().then((code) =>
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code))),
);
