import type { Command } from "commander";
import { BURNABLE, fusesIn, parseFuses } from "../client/eth/fuse-names";
import { NamesteadError, UsageError } from "../errors";
import { confirm, isInteractive } from "../terminal";

export interface BurningFlags {
  burn?: string[];
  yes?: boolean;
}

export const withBurningFlags = (command: Command): Command =>
  command
    .option(
      "--burn <fuses>",
      `burn these, with commas between: ${BURNABLE.join(", ")}`,
      (text, before: string[] = []) => [...before, ...text.split(",")],
    )
    .option("-y, --yes", "do not ask before burning; needed without a terminal");

/** Throws unless the user means to burn these fuses. */
export async function confirmBurning(name: string, { burn = [], yes }: BurningFlags): Promise<void> {
  const fuses = fusesIn(parseFuses(burn));
  if (yes || fuses.length === 0) return;
  const order = `burn ${fuses.join(" and ")} until ${name} lapses`;
  if (!isInteractive())
    throw new UsageError(`This would ${order}, and there is no terminal to ask on. Add --yes.`);
  if (!(await confirm(`This will ${order}. Nobody can undo that. Go on?`)))
    throw new NamesteadError("Cancelled. Nothing was sent.");
}
