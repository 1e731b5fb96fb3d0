// What `apply` costs in gas, transactions and time. Run it with `npx tsx scripts/bench/apply.ts`.
import { report } from "./report";

async function main(): Promise<void> {
  // tsx would turn this ES module into CommonJS, in which its own imports do not resolve. Node.js loads it first.
  const path = require.resolve("@ensdomains/content-hash");
  require.cache[path] = { exports: await import("@ensdomains/content-hash"), loaded: true } as NodeJS.Module;

  const { measureApply } = require("./apply-measurements") as typeof import("./apply-measurements");
  report("namestead apply", await measureApply());
}

void main();
