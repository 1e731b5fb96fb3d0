import { rm } from "node:fs/promises";
import type { Signer } from "ethers";
import { TASK_COMPILE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { optionsFromFlags } from "../deploy/options";
import { summarise } from "../deploy/summary";
import { connectNode, walletFromKey } from "../src/chain/node";
import { messageOf, NamesteadError, UsageError } from "../src/errors";

interface Flags {
  deployment?: string;
  tld?: string;
  oldRegistry?: string;
  owner?: string;
}

task("deploy", "Deploys ENS and ANSIBLE, or completes an earlier deployment")
  .addOptionalParam("deployment", "The manifest's file (default: deployments/<network>.json)")
  .addOptionalParam("tld", "The names that get a registrar, separated by commas (default: test)")
  .addOptionalParam("oldRegistry", "The address of a registry whose names keep resolving")
  .addOptionalParam("owner", "The address that gets every admin right at the end")
  .setAction(async (flags: Flags, hre) => {
    try {
      await deploy(flags, hre);
    } catch (error) {
      console.error(`Error: ${messageOf(error)}`);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  });

async function deploy(flags: Flags, hre: HardhatRuntimeEnvironment): Promise<void> {
  const options = optionsFromFlags(flags);
  const signer = await findSigner(hre);

  // The steps import the generated contract types, which a fresh clone does not have until now.
  await hre.run(TASK_COMPILE, { quiet: true });
  const { runDeployment } = require("../deploy/runner") as typeof import("../deploy/runner");

  const deployment = flags.deployment ?? `deployments/${hre.network.name}.json`;
  // The in-memory chain is new each time, so its last manifest is worth no backup.
  if (hre.network.name === "hardhat" && !flags.deployment) await rm(deployment, { force: true });
  console.log(
    summarise(await runDeployment(signer, { ...options, deployment, onProgress: console.log }), deployment),
  );
  if (hre.network.name === "hardhat") {
    console.log(
      "\nThat was Hardhat's in-memory chain, which is gone now. For your own, add --network private.",
    );
  }
}

async function findSigner({ network, ethers }: HardhatRuntimeEnvironment): Promise<Signer> {
  if (network.name === "private") {
    const url = process.env.RPC_URL;
    if (!url) throw new UsageError("RPC_URL is not set. Put the node's URL in the environment or in .env.");
    return walletFromKey(process.env.PRIVATE_KEY).connect(await connectNode(url));
  }

  // Hardhat's own message for a node that is down names neither the URL nor the cause.
  if ("url" in network.config && Object.keys(network.config.httpHeaders).length === 0)
    (await connectNode(network.config.url)).destroy();
  const [signer] = await ethers.getSigners();
  if (!signer)
    throw new NamesteadError(
      `The network ${network.name} has no account. Use --network private with PRIVATE_KEY.`,
    );
  return signer;
}
