import { copyFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type RunOptions, start, tempFolder } from "../support/process";
import { installedAt } from "./toolchains";

/** Runs a program to its end, and returns what it printed. */
async function run(command: string, args: string[], options?: RunOptions) {
  const { code, stdout, stderr } = await start(command, args, options).finished;
  if (code !== 0) throw new Error(`${command} ${args[0]} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Runs a Python file that can import web3.py. */
export const runPython = (script: string, ...args: string[]) =>
  run("python3", [script, ...args], { env: { PYTHONPATH: join(installedAt("web3py"), "packages") } });

/** Runs a file of ./js. A module looks for packages only from where it is, so it is copied. */
export function runJs(file: string, ...args: string[]) {
  const cwd = tempFolder();
  for (const name of [file, "package.json"]) copyFileSync(join(__dirname, "js", name), join(cwd, name));
  symlinkSync(join(installedAt("js"), "node_modules"), join(cwd, "node_modules"));
  return run(process.execPath, [file, ...args], { cwd });
}

export const runCast = (...args: string[]) => run(join(installedAt("js"), "node_modules/.bin/cast"), args);

export const runGoEns = (...args: string[]) => run(join(installedAt("go-ens"), "client"), args);

export function runWeb3j(...args: string[]) {
  const libraries = join(installedAt("web3j"), "target/dependency/*");
  return run("java", ["-cp", libraries, join(__dirname, "web3j/Client.java"), ...args]);
}
