import { spawn } from "node:child_process";
import { once } from "node:events";

/** @param {string} command @param {import("node:child_process").SpawnOptions} [options] */
export async function run(command, options) {
  // Standard output is left to the command that this build comes before, such as `npm pack --json`.
  const [status] = await once(spawn(command, { shell: true, stdio: ["ignore", 2, 2], ...options }), "exit");
  if (status !== 0) throw new Error(`The build stopped, as \`${command}\` failed.`);
}

/** Like `Promise.all`, but a failure leaves nothing running. @param {Promise<void>[]} jobs */
export async function together(...jobs) {
  await Promise.allSettled(jobs);
  await Promise.all(jobs);
}
