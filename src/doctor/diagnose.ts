import type { ContractRunner } from "ethers";
import { holdsItsCode, readChainIdentity, requireDeployedBlocks } from "../chain/identity";
import { isSyncing, NodeBehindError } from "../chain/lag";
import { listContracts, type Manifest } from "../chain/manifest";
import { readCode } from "../chain/rpc";
import { type Context, createContext } from "../client/context";
import { messageOf } from "../errors";
import { checkAnsible } from "./ansible";
import { checkDefaults } from "./defaults";
import { checkEth } from "./eth";
import { type Finding, ok, problem, RUN_DEPLOY } from "./finding";
import { checkRegistrars } from "./registrars";
import { checkRights } from "./rights";
import { checkStrangers } from "./strangers";
import { checkUpgrades } from "./upgrades";
import { checkWiring } from "./wiring";

/** Checks a deployment from the chain up. It stops at a layer that is broken, as all above it would fail too. */
export async function diagnose(manifest: Manifest, provider: ContractRunner): Promise<Finding[]> {
  const context = createContext(manifest, provider);
  const findings: Finding[] = [];
  for (const check of [checkChain, checkHead, checkCode]) {
    findings.push(...(await check(context).catch(asFinding)));
    if (findings.some(({ status }) => status === "problem")) return findings;
  }
  findings.push(...(await checkWiring(context)));
  for (const [subject, check] of [
    ["The old registry's names", checkStrangers],
    ["ANSIBLE's state", checkAnsible],
  ] as const) {
    const unread = (error: unknown): Finding[] => [
      problem(
        `${subject} cannot be read: ${messageOf(error)}`,
        "Check the node, and that the manifest names the right contracts.",
      ),
    ];
    findings.push(...(await check(context).catch(unread)));
  }
  const unreadable = (): Finding[] => [
    problem("The admin rights cannot be read", "Check that the manifest names the right contracts."),
  ];
  const rights = Promise.all(
    [checkRights, checkRegistrars, checkUpgrades, checkDefaults, checkEth].map((check) => check(context)),
  );
  return [...findings, ...(await rights.then((all) => all.flat(), unreadable))];
}

async function checkChain({ rpc, manifest }: Context): Promise<Finding[]> {
  const { chainId, genesisHash } = await readChainIdentity(rpc);
  if (chainId !== manifest.chainId) {
    return [
      problem(
        `The node is on chain ${chainId}, but the manifest is for chain ${manifest.chainId}`,
        "Check --rpc and --deployment.",
      ),
    ];
  }
  if (genesisHash !== manifest.genesisHash) {
    return [
      problem(
        `Chain ${chainId} has another genesis block than the manifest: it has been reset`,
        'Run "namestead deploy" to deploy afresh.',
      ),
    ];
  }
  return [ok(`The node is on chain ${chainId}, with the manifest's genesis block`)];
}

async function checkHead({ rpc, manifest }: Context): Promise<Finding[]> {
  await requireDeployedBlocks(rpc, manifest);
  if (await isSyncing(rpc)) throw new NodeBehindError("it is still syncing");
  return [];
}

function asFinding(error: unknown): Finding[] {
  if (error instanceof NodeBehindError) return [problem(error.finding, error.advice)];
  throw error;
}

function checkCode({ rpc, manifest }: Context): Promise<Finding[]> {
  return Promise.all(
    listContracts(manifest).map(async ({ title, address }) => {
      if (await holdsItsCode(rpc, manifest, address)) return ok(`${title} has its code at ${address}`);
      const found = (await readCode(rpc, address)) === "0x" ? "no code" : "other code than was deployed";
      return problem(`${title} has ${found} at ${address}`, RUN_DEPLOY);
    }),
  );
}
