import "@nomicfoundation/hardhat-toolbox";
import {
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
  TASK_TEST,
  TASK_TEST_GET_TEST_FILES,
} from "hardhat/builtin-tasks/task-names";
import { type HardhatUserConfig, subtask, task } from "hardhat/config";
import type { SolcBuild } from "hardhat/types";
import "./scripts/deploy-task";
import { loadDotEnv } from "./src/dot-env";

loadDotEnv();

// Outside CI, Hardhat offers to send telemetry and fetches announcements from the internet.
process.env.CI ??= "true";

// The compiler comes from npm, because Hardhat cannot download one on a closed network.
subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD).setAction(
  async ({ solcVersion }: { solcVersion: string }): Promise<SolcBuild> => ({
    compilerPath: require.resolve("solc/soljson.js"),
    isSolcJs: true,
    version: solcVersion,
    longVersion: `${solcVersion}+commit.73712a01`,
  }),
);

// Suites that need Chromium, geth, a Postgres server or the npm registry have their own scripts.
subtask(TASK_TEST_GET_TEST_FILES).setAction(async (args: { testFiles: string[] }, _hre, runSuper) => {
  const files: string[] = await runSuper(args);
  return args.testFiles.length > 0 ? files : files.filter((file) => file.endsWith(".test.ts"));
});

// The whole suite runs in parallel. Named files do not, so that they report each test as it ends.
task(TASK_TEST).setAction((args: { testFiles: string[]; parallel: boolean }, _hre, runSuper) =>
  runSuper({ ...args, parallel: args.parallel || args.testFiles.length === 0 }),
);

// One contract compiled through IR would make coverage watch all of them in its slower way.
task("coverage").setAction((args: object, { config }, runSuper) => {
  for (const { settings } of Object.values(config.solidity.overrides)) settings.viaIR = false;
  return runSuper(args);
});

// Hardhat refuses to start with a malformed key. The deploy task says what is wrong with it.
const privateKey = process.env.PRIVATE_KEY?.match(/^(0x)?[0-9a-f]{64}$/i)?.[0];

const config: HardhatUserConfig = {
  solidity: require("./solidity.config"),
  networks: {
    private: { url: process.env.RPC_URL ?? "", accounts: privateKey ? [privateKey] : [] },
  },
  mocha: { timeout: 180_000, jobs: 2, require: ["hardhat/register", "./test/support/worker.ts"] },
};

export default config;
