// What `npx hardhat` runs after `npm start`, which installs no Hardhat. It installs the rest, and hands over.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const root = join(import.meta.dirname, "../..");

/** @param {string} script @param {string[]} args @param {string} [cwd] */
function node(script, args, cwd) {
  const { status } = spawnSync(process.execPath, [join(root, script), ...args], { cwd, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

node("scripts/build.mjs", ["install"], root);
node("node_modules/hardhat/internal/cli/bootstrap.js", process.argv.slice(2));
