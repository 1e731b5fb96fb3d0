import { keccak256 } from "ethers";
import { NamesteadError } from "../errors";
import { hasGoneBack, isSyncing, NodeBehindError, positionOf, readKnownBlock, toBlockTag } from "./lag";
import { type DraftManifest, listContracts } from "./manifest";
import { type Rpc, readCode, readQuantity } from "./rpc";
import { poll } from "./wait";

/** Long enough for a load balancer to pick another node. */
const SECOND_OPINION_MS = 1000;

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
  const [chainId, genesis] = await Promise.all([readQuantity(rpc, "eth_chainId"), readKnownBlock(rpc, 0)]);
  return { chainId: Number(chainId), genesisHash: genesis.hash };
}

export function assertSameChainId(manifest: ChainIdentity, chain: ChainIdentity, source: string): void {
  if (manifest.chainId === chain.chainId) return;
  throw new WrongChainError(
    `${source} is for chain ${manifest.chainId}, but the node is on chain ${chain.chainId}. Use that chain's node, or name another manifest with --deployment.`,
  );
}

/** The node's head. Throws when the node has yet to reach the blocks in which `manifest` was deployed. */
export async function requireDeployedBlocks(rpc: Rpc, manifest: DraftManifest): Promise<number> {
  const needed = Math.max(0, ...listContracts(manifest).map(({ blockNumber }) => blockNumber));
  let seen = 0;
  const reached = await poll(async () => {
    const head = positionOf(await readKnownBlock(rpc, "latest"));
    seen = head.number;
    return seen >= needed || (await hasGoneBack(rpc, head, { number: needed })) ? seen : undefined;
  }, SECOND_OPINION_MS);
  if (reached !== undefined) return reached;

  const evidence = `it is at block ${seen}, and the manifest's contracts were deployed up to block ${needed}`;
  if (await isSyncing(rpc)) throw new NodeBehindError(`it is still syncing; ${evidence}`);
  throw new NodeBehindError(
    evidence,
    "Wait until it has caught up, or use another node. If the whole chain was reset, move the manifest away and deploy again.",
  );
}

/**
 * Whether `address` holds the code that the manifest recorded, or any code when it recorded none.
 * Throws when the node is too far behind to tell.
 */
export async function holdsItsCode(rpc: Rpc, manifest: DraftManifest, address: string): Promise<boolean> {
  const expected = manifest.codeHashes?.[address];
  const isRight = (code: string): boolean =>
    code !== "0x" && (expected === undefined || expected === keccak256(code));
  if (isRight(await readCode(rpc, address))) return true;

  const head = await requireDeployedBlocks(rpc, manifest);
  if (await isSyncing(rpc))
    throw new NodeBehindError("it is still syncing, and lacks the manifest's contracts");
  // Asked for a block by its number, a node that lags fails where it would have said that there is no code.
  return isRight((await rpc.send("eth_getCode", [address, toBlockTag(head)])) as string);
}

/**
 * Whether the chain has been reset since `manifest` was written. A reset may keep the genesis block.
 * Throws when the node is too far behind to tell.
 */
export async function isStale(rpc: Rpc, manifest: DraftManifest, chain: ChainIdentity): Promise<boolean> {
  const registry = manifest.contracts.ENSRegistry;
  if (manifest.genesisHash !== chain.genesisHash) return true;
  await requireDeployedBlocks(rpc, manifest);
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
