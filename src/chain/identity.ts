import { keccak256 } from "ethers";
import { NamesteadError } from "../errors";
import type { DraftManifest } from "./manifest";
import { type Rpc, readBlock, readCode, readQuantity } from "./rpc";

/** A chain id alone does not tell a chain from what it was before a reset. */
export interface ChainIdentity {
  chainId: number;
  genesisHash: string;
}

/** The node answers, but its chain is not the one that the manifest was deployed to. */
export class WrongChainError extends NamesteadError {
  override name = "WrongChainError";
}

export async function readChainIdentity(rpc: Rpc): Promise<ChainIdentity> {
  const [chainId, genesis] = await Promise.all([readQuantity(rpc, "eth_chainId"), readBlock(rpc, 0)]);
  return { chainId: Number(chainId), genesisHash: genesis.hash };
}

export function assertSameChainId(manifest: ChainIdentity, chain: ChainIdentity, source: string): void {
  if (manifest.chainId === chain.chainId) return;
  throw new WrongChainError(
    `${source} is for chain ${manifest.chainId}, but the node is on chain ${chain.chainId}. Use that chain's node, or name another manifest with --deployment.`,
  );
}

/** Whether the node knows of blocks that it lacks. geth also calls it syncing while it only indexes transactions. */
export async function isSyncing(rpc: Rpc): Promise<boolean> {
  type Progress = { currentBlock?: string; highestBlock?: string };
  const progress = (await rpc.send("eth_syncing", []).catch(() => false)) as Progress | false;
  if (!progress) return false;
  const { currentBlock = 0, highestBlock = Number.POSITIVE_INFINITY } = progress;
  return Number(currentBlock) < Number(highestBlock);
}

/** Whether `address` holds the code that the manifest recorded, or any code when it recorded none. */
export async function holdsItsCode(rpc: Rpc, manifest: DraftManifest, address: string): Promise<boolean> {
  const code = await readCode(rpc, address);
  const expected = manifest.codeHashes?.[address];
  return code !== "0x" && (expected === undefined || expected === keccak256(code));
}

/** Whether the chain has been reset since `manifest` was written. A reset may keep the genesis block. */
export async function isStale(rpc: Rpc, manifest: DraftManifest, chain: ChainIdentity): Promise<boolean> {
  const registry = manifest.contracts.ENSRegistry;
  if (manifest.genesisHash !== chain.genesisHash) return true;
  return registry !== undefined && !(await holdsItsCode(rpc, manifest, registry.address));
}

/** Throws unless the node is on the very chain that `manifest` was deployed to. */
export async function assertDeployedOn(
  rpc: Rpc,
  manifest: DraftManifest,
  source = "The manifest",
): Promise<void> {
  const chain = await readChainIdentity(rpc);
  assertSameChainId(manifest, chain, source);
  if (await isStale(rpc, manifest, chain)) {
    throw new WrongChainError(
      `${source} is stale: chain ${chain.chainId} has been reset since it was written. Deploy again.`,
    );
  }
}
