import "@nomicfoundation/hardhat-toolbox";
import {
  TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD,
  TASK_TEST,
  TASK_TEST_GET_TEST_FILES,
} from "hardhat/builtin-tasks/task-names";
import { type HardhatUserConfig, subtask, task } from "hardhat/config";
import type { SolcBuild, SolcUserConfig } from "hardhat/types";
import "./scripts/deploy-task";
import { loadDotEnv } from "./src/dot-env";

loadDotEnv();

// Outside CI, Hardhat offers to send telemetry and fetches announcements from the internet.
process.env.CI ??= "true";

const SOLC_VERSION = "0.8.30";

// The compiler comes from npm, because Hardhat cannot download one on a closed network.
subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD).setAction(
  async (): Promise<SolcBuild> => ({
    compilerPath: require.resolve("solc/soljson.js"),
    isSolcJs: true,
    version: SOLC_VERSION,
    longVersion: `${SOLC_VERSION}+commit.73712a01`,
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

const compilerFor = (evmVersion: string, runs = 1_000_000, viaIR = false): SolcUserConfig => ({
  version: SOLC_VERSION,
  settings: { evmVersion, ...(viaIR && { viaIR }), optimizer: { enabled: true, runs } },
});

const config: HardhatUserConfig = {
  solidity: {
    // Private chains lag behind forks, and PUSH0 or MCOPY fails there.
    compilers: [compilerFor("berlin")],
    overrides: {
      // Only the IR pipeline inlines the fields of an entry, which keeps each call under ENS's gas.
      "contracts/registry/ENSRegistry.sol": compilerFor("berlin", 1_000_000, true),
      "contracts/registry/ENSRegistryWithFallback.sol": compilerFor("berlin", 1_000_000, true),
      // London adds only BASEFEE, which one function needs. The contract runs on Berlin all the same.
      "contracts/utils/Multicall3.sol": compilerFor("london"),
      // At more runs it would not fit the block of 4.7 million gas that many private chains have.
      "contracts/resolvers/UniversalResolver.sol": compilerFor("berlin", 1_000),
      // At a million runs it would pass the limit of 24,576 bytes.
      "contracts/eth/wrapper/NameWrapper.sol": compilerFor("berlin", 5_000),
    },
  },
  networks: {
    private: { url: process.env.RPC_URL ?? "", accounts: privateKey ? [privateKey] : [] },
  },
  mocha: { timeout: 180_000, jobs: 2, require: ["hardhat/register", "./test/support/worker.ts"] },
};

export default config;
