import type { Command } from "commander";
import type { Signer } from "ethers";
import type { NodeProvider } from "../chain/node";
import { UsageError } from "../errors";
import type { ProposingRun } from "../propose/from-flags";
import { note, print } from "./output";
import type { GlobalFlags } from "./settings";

/** These ask for no signer, and would run on or write files before that came to light. */
const WITHOUT_SIGNER = ["up", "serve", "auth", "export", "genesis"];

let run: Promise<ProposingRun> | undefined;

/** The signer of this process's one proposal. If the command fails, the copy of the chain ends with the process. */
export async function proposingSigner(flags: GlobalFlags, provider: NodeProvider): Promise<Signer> {
  const { startProposing } = await import("../propose/from-flags.js");
  run ??= startProposing(flags, provider, note);
  return (await run).signer;
}

/** Makes `--propose` work for every command that gets its signer from `signerFor`. */
export function withProposing(program: Command): void {
  const nothingToPropose = (command: Command): Error =>
    new UsageError(`"${titleOf(command)}" writes nothing as an account, so leave out --propose.`);

  program.hook("preAction", (_, command) => {
    const { propose, dryRun } = command.optsWithGlobals();
    if (propose === undefined) return;
    if (dryRun) throw new UsageError("Give --dry-run or --propose, not both. Neither sends anything.");
    if (WITHOUT_SIGNER.includes(command.name())) throw nothingToPropose(command);
    // The question is for the multisig's owners, when they sign.
    if (command.options.some(({ long }) => long === "--yes")) command.setOptionValue("yes", true);
  });
  program.hook("postAction", async (_, command) => {
    const { propose, json }: GlobalFlags = command.optsWithGlobals();
    if (propose === undefined) return;
    if (!run) throw nothingToPropose(command);
    const { close, write } = await run;
    await close();
    const { result, text } = await write(describe(command));
    print({ json }, result, text);
  });
}

const titleOf = (command: Command): string =>
  command.parent ? `${titleOf(command.parent)} ${command.name()}` : command.name();

/** The command as it was given, for those who sign. The global flags are left out, as `--rpc` may be secret. */
function describe(command: Command): string {
  const flags = command.options.flatMap((option) => {
    const key = option.attributeName();
    if (command.getOptionValueSource(key) !== "cli") return [];
    return option.required ? `${option.long} ${command.getOptionValue(key)}` : `${option.long}`;
  });
  return [titleOf(command), ...command.args, ...flags].join(" ");
}
