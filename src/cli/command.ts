import { Command, InvalidArgumentError } from "commander";
import type { Flags } from "../flags";
import { SUMMARIES } from "./summaries";

/** A command of `namestead`, whose help ends with examples. */
export const defineCommand = (name: keyof typeof SUMMARIES, ...examples: string[]): Command =>
  defineSubcommand(name, SUMMARIES[name], ...examples);

/** The same for a command beneath another, such as `kv get`. */
export function defineSubcommand(name: string, description: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  namestead ${example}`);
  return new Command(name)
    .description(description)
    .addHelpText("after", `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.join("\n")}`);
}

/** Gives `command` flags that it shares with the Hardhat task. */
export function withFlags(command: Command, flags: Flags): Command {
  for (const [key, { value, description }] of Object.entries(flags)) {
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(value ? `--${name} <${value}>` : `--${name}`, description);
  }
  return command;
}

/** The parser of a flag or argument that is a whole number within bounds. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(
      max === Number.MAX_SAFE_INTEGER
        ? `Give a whole number of ${min} or more.`
        : `Give a whole number from ${min} to ${max}.`,
    );
  };
}

export const portNumber = wholeNumber(0, 65_535);
