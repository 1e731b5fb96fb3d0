// Runs Slither on the contracts, and fails on any finding that no comment accepts. The first run installs it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inCache } from "../test/support/cache";

const VERSION = "0.11.6";
const ENVIRONMENT = inCache(`slither-${VERSION}`);
const SLITHER = join(ENVIRONMENT, "bin/slither");
const BUILD_INFO = "artifacts/build-info";

/** Every other detector of high, medium or low impact runs. */
const EXCLUDED = {
  "calls-loop": "Batches call out in loops by design, and only their own sender suffers when one fails.",
  "shadowing-local": "ENS fixes the interfaces' parameter names, and solc warns of shadowing in a body.",
  timestamp: "Votes, periods and expiries go by the block's time, and last far longer than it can be skewed.",
  "uninitialized-local":
    "Counters start at zero by the language's rule. Storage pointers have their own detector.",
};

function run(command: string, args: string[], advice = ""): void {
  const { status, error } = spawnSync(command, args, { stdio: "inherit" });
  if (status === 0) return;
  console.error(`${command} failed${error ? ` (${error.message})` : ""}. ${advice}`);
  process.exit(1);
}

/** Partial builds leave earlier versions of a source in the build-info. */
function hasOutdatedSources(): boolean {
  type BuildInfo = { input: { sources: Record<string, { content: string }> } };
  return readdirSync(BUILD_INFO).some((file) => {
    const { input } = JSON.parse(readFileSync(join(BUILD_INFO, file), "utf8")) as BuildInfo;
    return Object.entries(input.sources).some(
      ([path, { content }]) =>
        path.startsWith("contracts/") && !(existsSync(path) && readFileSync(path, "utf8") === content),
    );
  });
}

if (!existsSync(SLITHER)) {
  console.error(`Installing Slither ${VERSION} in ${ENVIRONMENT}, once.`);
  run("python3", ["-m", "venv", ENVIRONMENT], "Slither needs Python 3.10 or later, with its venv module.");
  run(join(ENVIRONMENT, "bin/pip"), ["install", "--quiet", `slither-analyzer==${VERSION}`]);
}

// Slither reads Hardhat's build-info, so it needs no solc.
run("npx", ["hardhat", "compile", "--quiet"]);
if (hasOutdatedSources()) run("npx", ["hardhat", "compile", "--quiet", "--force"]);

run(
  SLITHER,
  [
    ".",
    "--compile-force-framework=hardhat",
    "--hardhat-ignore-compile",
    // Filtering node_modules by path would also hide each finding of ours that passes through a library.
    "--exclude-dependencies",
    "--filter-paths=contracts/test/",
    // Style is solhint's, and gas has its snapshot.
    "--exclude-informational",
    "--exclude-optimization",
    `--exclude=${Object.keys(EXCLUDED).join()}`,
    "--warn-unused-ignores",
    "--fail-pedantic",
    ...process.argv.slice(2),
  ],
  'Mend each finding, or say why it is safe, above "// slither-disable-next-line DETECTOR".',
);
