import { expect } from "chai";
import { start } from "../support/process";

/** Runs a program that must succeed, and gives its output. */
export async function run(cwd: string, command: string, args: string[], env: Record<string, string> = {}) {
  const { code, stdout, stderr } = await start(command, args, { cwd, env }).finished;
  expect(code, stdout + stderr).to.equal(0);
  return stdout;
}
