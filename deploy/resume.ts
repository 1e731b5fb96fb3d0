import { getCreateAddress, keccak256 } from "ethers";
import {
  assertSameChainId,
  holdsItsCode,
  isStale,
  readChainIdentity,
  requireDeployedBlocks,
} from "../src/chain/identity";
import { isSyncing, NodeBehindError, outwaitLag } from "../src/chain/lag";
import type { DeployedContract, DraftManifest, Slot } from "../src/chain/manifest";
import { type Rpc, readCode } from "../src/chain/rpc";
import { waitUntilIdle } from "../src/chain/send/earlier-run";
import { findByNonce } from "../src/chain/send/receipts";
import type { Creation, Journal } from "./journal";

/** Throws when the node is on another chain than the journal, or is behind. Nothing may be sent before this. */
export async function assertResumable(rpc: Rpc, journal: Journal | undefined): Promise<void> {
  const chain = await readChainIdentity(rpc);
  const [finished, progress] = [await journal?.readManifest(), await journal?.readProgress()];
  for (const manifest of [finished, progress?.manifest]) {
    if (manifest && journal) assertSameChainId(manifest, chain, journal.path);
    if (manifest?.genesisHash === chain.genesisHash) await requireDeployedBlocks(rpc, manifest);
  }
  // A node that is catching up lacks our contracts, just as a reset chain does.
  if (await isSyncing(rpc)) {
    throw new NodeBehindError("it is still syncing", "Deploy when it has reached the chain's head.");
  }
}

/** The manifest as far as the chain bears it out, with what an interrupted run got done. */
export async function resume(
  rpc: Rpc,
  journal: Journal | undefined,
  log: (line: string) => void,
): Promise<DraftManifest> {
  const chain = await readChainIdentity(rpc);
  const [finished, progress] = [await journal?.readManifest(), await journal?.readProgress()];

  for (const account of new Set(progress?.creations.map(({ from }) => from)))
    await waitUntilIdle(rpc, account, { onProgress: log });

  if (progress && !(await isStale(rpc, progress.manifest, chain))) {
    log("Continuing an unfinished deployment");
    for (const creation of progress.creations) {
      const contract = await findCreated(rpc, creation);
      if (contract) await recordContract(rpc, progress.manifest, creation.slot, contract);
    }
    return withoutLostContracts(rpc, progress.manifest);
  }
  if (finished && !(await isStale(rpc, finished, chain))) return withoutLostContracts(rpc, finished);

  if (finished) log(`${journal?.path} is stale: the chain has been reset. Deploying afresh`);
  return { version: 1, ...chain, contracts: {}, registrars: {} };
}

export async function recordContract(
  rpc: Rpc,
  manifest: DraftManifest,
  slot: Slot,
  contract: DeployedContract,
  code?: string,
): Promise<void> {
  // A node that lags shows no code. With the hash of that, the next run would take the contract for lost.
  const read = (): Promise<string | undefined> =>
    readCode(rpc, contract.address).then((found) => (found === "0x" ? undefined : found));
  const codeHash = keccak256(
    code ?? (await outwaitLag(read, `it lacks the new contract ${contract.address}`)),
  );
  if ("contract" in slot) manifest.contracts[slot.contract] = contract;
  else manifest.registrars[slot.registrar] = contract;
  manifest.codeHashes = { ...manifest.codeHashes, [contract.address]: codeHash };
}

/** Looks at the transaction itself, because the account may have spent that nonce on another contract since. */
async function findCreated(
  rpc: Rpc,
  { from, nonce, dataHash, afterBlock }: Creation,
): Promise<DeployedContract | undefined> {
  const address = getCreateAddress({ from, nonce });
  if ((await readCode(rpc, address)) === "0x") return undefined;

  const sent = await findByNonce(rpc, from, nonce, afterBlock);
  return sent && keccak256(sent.input) === dataHash ? { address, blockNumber: sent.blockNumber } : undefined;
}

/** A chain that was rolled back can keep the registry and lose what came later. */
async function withoutLostContracts(rpc: Rpc, manifest: DraftManifest): Promise<DraftManifest> {
  const groups: Array<Record<string, DeployedContract>> = [manifest.contracts, manifest.registrars];
  for (const group of groups) {
    for (const [key, { address }] of Object.entries(group)) {
      if (await holdsItsCode(rpc, manifest, address)) continue;
      delete group[key];
      delete manifest.codeHashes?.[address];
    }
  }
  return manifest;
}
