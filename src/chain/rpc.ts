import type { ContractRunner, Provider } from "ethers";
import { messageOf, NamesteadError } from "../errors";

/**
 * A provider that passes raw JSON-RPC. Nonces, blocks and receipts are read that way, because ethers
 * caches them for 250 ms and refuses the shapes that some private chains give.
 */
export interface Rpc extends Provider {
  send(method: string, params: unknown[]): Promise<unknown>;
}

export interface BlockHeader {
  number: number;
  hash: string;
  gasLimit: bigint;
  /** Undefined on a chain without EIP-1559. */
  baseFee: bigint | undefined;
}

export function rpcOf({ provider }: ContractRunner): Rpc {
  if (provider && "send" in provider && typeof provider.send === "function") return provider as Rpc;
  throw new NamesteadError(
    "Connect the signer to a JSON-RPC provider first, such as ethers' JsonRpcProvider.",
  );
}

export async function readQuantity(rpc: Rpc, method: string, ...params: unknown[]): Promise<bigint> {
  return BigInt((await rpc.send(method, params)) as string);
}

export async function readNonce(rpc: Rpc, account: string, tag: "latest" | "pending"): Promise<number> {
  return Number(await readQuantity(rpc, "eth_getTransactionCount", account, tag));
}

export async function readCode(rpc: Rpc, address: string): Promise<string> {
  return (await rpc.send("eth_getCode", [address, "latest"])) as string;
}

export async function readBlock(rpc: Rpc, tag: "latest" | number): Promise<BlockHeader> {
  type RawBlock = { number: string; hash: string; gasLimit: string; baseFeePerGas?: string | null };
  const id = tag === "latest" ? tag : `0x${tag.toString(16)}`;
  const block = (await rpc.send("eth_getBlockByNumber", [id, false])) as RawBlock | null;
  if (!block) throw new NamesteadError(`The node does not have block ${tag}.`);

  const baseFee = block.baseFeePerGas ? BigInt(block.baseFeePerGas) : undefined;
  return { number: Number(block.number), hash: block.hash, gasLimit: BigInt(block.gasLimit), baseFee };
}

/** What the node itself said, from beneath the layers that ethers wraps around it. */
export function nodeMessageOf(error: unknown): string {
  type Wrapped = { error?: { message?: unknown }; info?: { error?: { message?: unknown } } } | undefined;
  const said = (error as Wrapped)?.error?.message ?? (error as Wrapped)?.info?.error?.message;
  return typeof said === "string" ? said : messageOf(error);
}
