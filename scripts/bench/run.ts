// Runs the benchmarks that are named, or all, each in a process of its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const BENCHMARKS = ["apply", "login", "gateway", "start", "backfill", "scale"];

const asked = process.argv.slice(2);
if (asked.some((name) => !BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : BENCHMARKS) {
  const { status } = spawnSync(
    process.execPath,
    ["--require", "ts-node/register", join(__dirname, `${name}.ts`)],
    { stdio: "inherit" },
  );
  if (status !== 0) process.exitCode = 1;
}
