// Runs the benchmarks that are named, or all the usual ones, each in a process of its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const BENCHMARKS = ["apply", "migrate", "login", "gateway", "commands", "start", "backfill", "scale"];
/** These run only when they are named. */
const LONG_ONES = ["million"];

const known = [...BENCHMARKS, ...LONG_ONES];
const asked = process.argv.slice(2);
if (asked.some((name) => !known.includes(name))) {
  console.error(`The benchmarks are ${known.join(", ")}.`);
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
