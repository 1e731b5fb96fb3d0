import { keccak256, type Signer } from "ethers";
import { type DraftManifest, type Manifest, parseManifest } from "../src/chain/manifest";
import { readBlock } from "../src/chain/rpc";
import { awaitEarlierRun } from "../src/chain/send/earlier-run";
import { isProposing } from "../src/chain/send/proposing";
import { Sender } from "../src/chain/send/sender";
import { labelsOf } from "../src/names/hash";
import {
  deployBulkRenewal,
  deployController,
  deployEthRegistrar,
  deployWrapper,
  deployWrapperBeforeResolver,
} from "./eth/contracts";
import { planEth } from "./eth/plan";
import { assignEth, handOverEth, wireEth } from "./eth/wiring";
import { reviewOwner } from "./future-owner";
import { adoptGenesis } from "./genesis/adopt";
import { type Creation, Journal } from "./journal";
import { checkOptions, type DeployOptions } from "./options";
import { adoptOldRegistry, assertOwnsRoot, checkFeasible } from "./preflight";
import { markManaged, planReplacements } from "./replace";
import { assertResumable, recordContract, resume } from "./resume";
import { ownActions, readRootOwner, shareOf } from "./shares";
import type { Action, Context } from "./step";
import { deployRegistry } from "./steps/1-registry";
import { deployRegistrars } from "./steps/2-registrars";
import { wireRegistrars } from "./steps/3-wiring";
import { deployResolvers } from "./steps/4-resolver";
import { writeRecords } from "./steps/5-records";
import { handOver, resignAsMint } from "./steps/6-handover";
import { verify } from "./verify";
import type { Addressing } from "./well-known/addresses";
import { chooseAddressing } from "./well-known/choose";
import { place, splitPlacements } from "./well-known/placement";

const STEPS = [
  deployRegistry,
  deployEthRegistrar,
  assignEth,
  deployRegistrars,
  wireRegistrars,
  deployWrapperBeforeResolver,
  deployResolvers,
  writeRecords,
  deployWrapper,
  deployController,
  deployBulkRenewal,
  wireEth,
  handOverEth,
  handOver,
];

export interface DeployResult {
  manifest: Manifest;
  /** How many transactions this run sent. */
  transactions: number;
  /** Whether the rest is for another run, so that the manifest was not written. */
  isUnfinished?: boolean;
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
    eth,
    upgrade,
    prepare,
    wellKnown,
    oldRegistry,
    owner,
    confirmOwner,
    deployment,
    maxFeePerGas,
    onProgress: log = () => {},
  } = checkOptions(input);
  const sender = await Sender.for(signer);
  const { rpc } = sender;
  const share = shareOf(prepare, isProposing(rpc));
  const journal = deployment === undefined ? undefined : new Journal(deployment);

  await assertResumable(rpc, journal);
  await awaitEarlierRun(sender, { onProgress: log, maxFeePerGas });
  const draft = await resume(rpc, journal, log);
  await adoptGenesis(rpc, draft, { wellKnown, oldRegistry });
  await adoptOldRegistry(rpc, draft, oldRegistry);
  // The last manifest counts even when the chain was reset, so that a managed name never starts open.
  markManaged(draft, [...((await journal?.readManifest())?.managed ?? []), ...managed]);
  const context: Context = {
    rpc,
    deployer: prepare ? await readRootOwner(rpc, draft) : sender.address,
    manifest: draft,
    tlds: chooseTlds(draft, [...tlds, ...managed]),
    owner,
    eth,
    upgrade,
    maxFeePerGas,
    log,
  };
  const addressing = fixed ?? (await chooseAddressing(context, wellKnown));
  await planEth(context, [...tlds, ...managed]);
  await planReplacements(context);
  await checkFeasible(context, sender.address);
  await reviewOwner(context, confirmOwner);

  // What happens on a copy of the chain must not reach the files.
  const record = share === "calls" ? undefined : journal;
  let transactions = 0;
  const unfinished = async (): Promise<DeployResult> => {
    await record?.saveProgress({ manifest: draft, creations: [] });
    return { manifest: parseManifest(draft), transactions, isUnfinished: true };
  };
  for (const step of STEPS) {
    const due = await step(context);
    if (!due[0]) continue;
    await assertOwnsRoot(context, due[0].title);
    const actions = ownActions(share, due, transactions > 0);
    const [placements, others] = splitPlacements(actions, addressing);
    transactions += await place(placements, sender, context, record);
    transactions += await carryOut(others, sender, context, record);
    if (actions.length === due.length) continue;
    if (share === "calls")
      log("A contract must be created next. Once the batch is executed, run this with --prepare");
    return unfinished();
  }
  transactions += await carryOut(await resignAsMint(context), sender, context, record);
  if (share === "calls" && transactions > 0) {
    log("Once the batch is executed, run this again to bring the manifest up to date");
    return unfinished();
  }

  const manifest = parseManifest(draft);
  const backup = await journal?.finish(manifest);
  if (backup) log(`The old manifest is kept as ${backup}`);
  if (share === "calls" && deployment) log(`${deployment} is up to date`);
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
      log(`${isProposing(rpc) ? "Proposing" : "Sending"}: ${title}`);
    },
  }));

  const receipts = await sender.sendAll(calls, { onProgress: log, maxFeePerGas });
  for (const [index, { contractAddress: address, blockNumber }] of receipts.entries()) {
    const slot = actions[index]?.creates;
    if (slot && address) await recordContract(rpc, manifest, slot, { address, blockNumber });
  }
  return receipts.length;
}
