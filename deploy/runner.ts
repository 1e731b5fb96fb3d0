import { keccak256, type Signer } from "ethers";
import { type DraftManifest, type Manifest, parseManifest } from "../src/chain/manifest";
import { readBlock } from "../src/chain/rpc";
import { awaitEarlierRun } from "../src/chain/send/earlier-run";
import { Sender } from "../src/chain/send/sender";
import { labelsOf } from "../src/names/hash";
import { reviewOwner } from "./future-owner";
import { adoptGenesis } from "./genesis/adopt";
import { type Creation, Journal } from "./journal";
import { checkOptions, type DeployOptions } from "./options";
import { adoptOldRegistry, assertOwnsRoot, checkFeasible } from "./preflight";
import { markManaged, planReplacements } from "./replace";
import { assertResumable, recordContract, resume } from "./resume";
import type { Action, Context } from "./step";
import { deployRegistry } from "./steps/1-registry";
import { deployRegistrars } from "./steps/2-registrars";
import { wireRegistrars } from "./steps/3-wiring";
import { deployResolver } from "./steps/4-resolver";
import { writeRecords } from "./steps/5-records";
import { handOver, resignAsMint } from "./steps/6-handover";
import { verify } from "./verify";
import type { Addressing } from "./well-known/addresses";
import { chooseAddressing } from "./well-known/choose";
import { place, splitPlacements } from "./well-known/placement";

const STEPS = [deployRegistry, deployRegistrars, wireRegistrars, deployResolver, writeRecords, handOver];

export interface DeployResult {
  manifest: Manifest;
  /** How many transactions this run sent. */
  transactions: number;
}

/**
 * Deploys ENS and ANSIBLE, or completes the deployment in `options.deployment`, and returns the manifest.
 *
 * @example const manifest = await deployNamestead(signer, { tlds: ["test", "corp"] });
 */
export async function deployNamestead(signer: Signer, options: DeployOptions = {}): Promise<Manifest> {
  return (await runDeployment(signer, options)).manifest;
}

/** `fixed` overrules `wellKnown` on where new contracts go. */
export async function runDeployment(
  signer: Signer,
  input: DeployOptions,
  fixed?: Addressing,
): Promise<DeployResult> {
  const {
    tlds = [],
    managed = [],
    upgrade,
    wellKnown,
    oldRegistry,
    owner,
    confirmOwner,
    deployment,
    maxFeePerGas,
    onProgress: log = () => {},
  } = checkOptions(input);
  const sender = await Sender.for(signer);
  const { rpc, address: deployer } = sender;
  const journal = deployment === undefined ? undefined : new Journal(deployment);

  await assertResumable(rpc, journal);
  await awaitEarlierRun(sender, { onProgress: log, maxFeePerGas });
  const draft = await resume(rpc, deployer, journal, log);
  await adoptGenesis(rpc, draft, { wellKnown, oldRegistry });
  await adoptOldRegistry(rpc, draft, oldRegistry);
  // The last manifest counts even when the chain was reset, so that a managed name never starts open.
  markManaged(draft, [...((await journal?.readManifest())?.managed ?? []), ...managed]);
  const context: Context = {
    rpc,
    deployer,
    manifest: draft,
    tlds: chooseTlds(draft, [...tlds, ...managed]),
    owner,
    upgrade,
    maxFeePerGas,
    log,
  };
  const addressing = fixed ?? (await chooseAddressing(context, wellKnown));
  await planReplacements(context);
  await checkFeasible(context);
  await reviewOwner(context, confirmOwner);

  let transactions = 0;
  for (const step of STEPS) {
    const actions = await step(context);
    if (!actions[0]) continue;
    await assertOwnsRoot(context, actions[0].title);
    const [placements, others] = splitPlacements(actions, addressing);
    transactions += await place(placements, sender, context, journal);
    transactions += await carryOut(others, sender, context, journal);
  }
  transactions += await carryOut(await resignAsMint(context), sender, context, journal);

  const manifest = parseManifest(draft);
  const backup = await journal?.finish(manifest);
  if (backup) log(`The old manifest is kept as ${backup}`);
  await verify(rpc, manifest);
  return { manifest, transactions };
}

function chooseTlds(
  { registrars, managed = [], retired = [] }: DraftManifest,
  asked: readonly string[],
): string[] {
  // An interrupted run may have retired a registrar, and not yet deployed the next.
  const replaced = retired.flatMap(({ registrar }) => registrar ?? []);
  const tlds = [...new Set([...Object.keys(registrars), ...replaced, ...asked, ...managed])];
  return tlds.length === 0 ? ["test"] : tlds.sort((a, b) => labelsOf(a).length - labelsOf(b).length);
}

/** Sends the actions of one step together, waits for all, and returns their number. */
async function carryOut(
  actions: Action[],
  sender: Sender,
  { rpc, manifest, log, maxFeePerGas }: Context,
  journal?: Journal,
): Promise<number> {
  if (actions.length === 0) return 0;
  const afterBlock = (await readBlock(rpc, "latest")).number;
  const creations: Creation[] = [];
  const calls = actions.map(({ title, creates, ...call }) => ({
    ...call,
    async beforeSending(nonce: number): Promise<void> {
      if (creates)
        creations.push({
          slot: creates,
          from: sender.address,
          nonce,
          dataHash: keccak256(call.data),
          afterBlock,
        });
      await journal?.saveProgress({ manifest, creations });
      log(`Sending: ${title}`);
    },
  }));

  const receipts = await sender.sendAll(calls, { onProgress: log, maxFeePerGas });
  for (const [index, { contractAddress: address, blockNumber }] of receipts.entries()) {
    const slot = actions[index]?.creates;
    if (slot && address) await recordContract(rpc, manifest, slot, { address, blockNumber });
  }
  return receipts.length;
}
