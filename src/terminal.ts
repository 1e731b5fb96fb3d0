import { createInterface } from "node:readline";
import { NamesteadError } from "./errors";

/** Whether a person can see a question and answer it. Standard output is kept for results, and may be piped. */
export const isInteractive = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** Asks on the terminal, and shows nothing of the answer. Undefined after Ctrl-C or Ctrl-D. */
export function askHidden(question: string): Promise<string | undefined> {
  // This turns the terminal's echo off, so it comes before the question. With no output, it echoes nothing itself.
  const lines = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(question);
  return new Promise((resolve) => {
    lines.once("line", (answer) => {
      resolve(answer);
      lines.close();
    });
    lines.once("close", () => {
      process.stderr.write("\n");
      resolve(undefined);
    });
  });
}

/** Asks a question on the terminal. Anything but yes is no. Ctrl-C and Ctrl-D throw, as after a no a command may go on. */
export function confirm(question: string): Promise<boolean> {
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise((resolve, reject) => {
    lines.once("close", () => reject(new NamesteadError("Cancelled.")));
    lines.question(`${question} [y/N] `, (answer) => {
      resolve(/^y(es)?$/i.test(answer.trim()));
      lines.close();
    });
  });
}
