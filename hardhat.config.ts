import "@nomicfoundation/hardhat-toolbox";
import { TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD } from "hardhat/builtin-tasks/task-names";
import { type HardhatUserConfig, subtask } from "hardhat/config";
import type { SolcBuild } from "hardhat/types";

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

const config: HardhatUserConfig = {
  solidity: {
    version: SOLC_VERSION,
    // Private chains lag behind forks, and PUSH0 or MCOPY fails there.
    settings: { evmVersion: "berlin", optimizer: { enabled: true, runs: 1_000_000 } },
  },
  mocha: { timeout: 180_000 },
};

export default config;
