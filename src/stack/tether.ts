// Runs a command for as long as standard input stays open. The system closes that pipe however the
// parent ends, `kill -9` included, so the command never outlives it.
import { spawn } from "node:child_process";

const [command = "", ...args] = process.argv.slice(2);
const child = spawn(command, args, { stdio: ["ignore", "inherit", "inherit"] });
const stop = (): void => void child.kill("SIGKILL");

child.on("error", (error) => {
  console.error(error.message);
  process.exit(1);
});
child.on("exit", (code) => process.exit(code ?? 1));
process.stdin.on("close", stop).resume();
process.on("SIGTERM", stop);
// Ctrl-C reaches the whole group. The parent may still need the command while it shuts down.
for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => {});
