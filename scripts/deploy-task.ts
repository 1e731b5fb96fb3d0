import { rm } from "node:fs/promises";
import { BrowserProvider, type Signer } from "ethers";
import { TASK_COMPILE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { DEPLOY_FLAGS, type DeployFlags, optionsFromFlags } from "../deploy/flags";
import { summarise } from "../deploy/summary";
import { connectNode } from "../src/chain/node";
import { messageOf, UsageError } from "../src/errors";
import type { Flag } from "../src/flags";
import { SIGNING_FLAGS, type SigningFlags } from "../src/keys/flags";
import { maxFeeOf } from "../src/keys/max-fee";
import { findSigner, type SignerChoice } from "../src/keys/signer";

interface TaskFlags extends DeployFlags, SigningFlags {
  deployment?: string;
}

const definition = task("deploy", "Deploys ENS and ANSIBLE, or completes an earlier deployment")
  .addOptionalParam("deployment", "the manifest's file (default: deployments/<network>.json)")
  .setAction(async (flags: TaskFlags, hre) => {
    try {
      await deploy(flags, hre);
    } catch (error) {
      console.error(`Error: ${messageOf(error)}`);
      process.exitCode = error instanceof UsageError ? 2 : 1;
    }
  });
for (const [key, { value, description }] of Object.entries<Flag>({ ...DEPLOY_FLAGS, ...SIGNING_FLAGS })) {
  if (value) definition.addOptionalParam(key, description);
  else definition.addFlag(key, description);
}

async function deploy(flags: TaskFlags, hre: HardhatRuntimeEnvironment): Promise<void> {
  const options = { ...optionsFromFlags(flags), maxFeePerGas: maxFeeOf(flags, process.env) };
  const choice = await choiceOn(hre, flags);
  const signer = flags.propose === undefined ? await findSigner(choice) : undefined;

  // The steps import the generated contract types, which a fresh clone does not have until now.
  await hre.run(TASK_COMPILE, { quiet: true });
  const { runDeployment } = require("../deploy/runner") as typeof import("../deploy/runner");

  const deployment = flags.deployment ?? `deployments/${hre.network.name}.json`;
  const settings = { ...options, deployment, onProgress: console.log };
  if (!signer) {
    const { startProposing } =
      require("../src/propose/from-flags") as typeof import("../src/propose/from-flags");
    const run = await startProposing(flags, choice.provider, console.log);
    await runDeployment(run.signer, { ...settings, confirmOwner: undefined }).finally(run.close);
    return console.log((await run.write("hardhat deploy")).text);
  }

  // The in-memory chain is new each time, so its last manifest is worth no backup.
  if (hre.network.name === "hardhat" && !flags.deployment) await rm(deployment, { force: true });
  console.log(summarise(await runDeployment(signer, settings), deployment));
  if (hre.network.name === "hardhat") {
    console.log(
      "\nThat was Hardhat's in-memory chain, which is gone now. For your own, add --network private.",
    );
  }
}

async function choiceOn(
  { network, ethers }: HardhatRuntimeEnvironment,
  flags: TaskFlags,
): Promise<SignerChoice> {
  const { env } = process;
  if (network.name === "private") {
    if (!env.RPC_URL)
      throw new UsageError("RPC_URL is not set. Put the node's URL in the environment or in .env.");
    return { flags, env, provider: await connectNode(env.RPC_URL) };
  }

  // Hardhat's own message for a node that is down names neither the URL nor the cause.
  if ("url" in network.config && Object.keys(network.config.httpHeaders).length === 0)
    (await connectNode(network.config.url)).destroy();
  // Hardhat's provider carries the network's headers, and signs for the accounts in its configuration.
  const provider = new BrowserProvider(network.provider, undefined, { cacheTimeout: -1 });
  async function configured(): Promise<Signer | undefined> {
    const [own] = await ethers.getSigners();
    if (own && (env.KEYSTORE || env.MNEMONIC)) {
      console.error(
        `Signing as ${own.address}, the account of the network ${network.name}. For another, give --keystore or --from.`,
      );
    }
    return own;
  }
  return { flags, env, provider, configured };
}
