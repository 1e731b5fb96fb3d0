// Installs the clients that `npm run test:clients` runs, unless an earlier run has.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { inputsOf, installedAt, TOOLCHAINS, type Toolchain } from "../test/clients/toolchains";

for (const name of Object.keys(TOOLCHAINS) as Toolchain[]) {
  const folder = installedAt(name);
  if (existsSync(folder)) continue;
  console.error(`Installing ${name} in ${folder}, once.`);

  // The folder gets its name only when it is whole.
  const cwd = `${folder}.${process.pid}`;
  mkdirSync(cwd, { recursive: true });
  for (const file of inputsOf(name)) copyFileSync(file, join(cwd, basename(file)));
  const [command = "", ...args] = TOOLCHAINS[name].install;
  // Without cgo, a Go build needs no C compiler.
  const env = { ...process.env, CGO_ENABLED: "0" };
  const { status, error } = spawnSync(command, args, { cwd, env, stdio: "inherit" });
  if (status === 0) {
    renameSync(cwd, folder);
    continue;
  }
  rmSync(cwd, { recursive: true, force: true });
  console.error(
    `${name} was not installed${error ? ` (${error.message})` : ""}. It needs ${command} on the PATH.`,
  );
  process.exitCode = 1;
}
