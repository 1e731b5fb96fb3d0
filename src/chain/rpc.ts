import type { ContractRunner } from "ethers";
import { messageOf, NamesteadError } from "../errors";
import { inSeconds } from "./time";
import { poll } from "./wait";

/** Behind a load balancer, one node may lack a block that the next has. */
const LAG_MS = 2_000;

/**
 * Raw JSON-RPC, and a runner for contract reads. Nothing is read through ethers' own methods, which
 * answer from a cache for 250 ms and refuse the shapes that some private chains give.
 */
export interface Rpc extends ContractRunner {
  send(method: string, params: unknown[]): Promise<unknown>;
}

export interface BlockHeader {
  number: number;
  hash: string;
  parentHash: string;
  timestamp: number;
  gasLimit: bigint;
  /** Undefined on a chain without EIP-1559. */
  baseFee: bigint | undefined;
}

export function rpcOf({ provider }: ContractRunner): Rpc {
  if (!provider || !("send" in provider) || typeof provider.send !== "function") {
    throw new NamesteadError(
      "Namestead needs a JSON-RPC provider, such as ethers' JsonRpcProvider, or a signer that is connected to one.",
    );
  }
  const send: Rpc["send"] = provider.send.bind(provider);
  return {
    provider,
    send,
    call: async ({ to, data }) => (await send("eth_call", [{ to, data }, "latest"])) as string,
  };
}

export async function readQuantity(rpc: Rpc, method: string, ...params: unknown[]): Promise<bigint> {
  return BigInt((await rpc.send(method, params)) as string);
}

export async function readNonce(rpc: Rpc, account: string, tag: "latest" | "pending"): Promise<number> {
  return Number(await readQuantity(rpc, "eth_getTransactionCount", account, tag));
}

export function readBalance(rpc: Rpc, account: string): Promise<bigint> {
  return readQuantity(rpc, "eth_getBalance", account, "latest");
}

export async function readCode(rpc: Rpc, address: string): Promise<string> {
  return (await rpc.send("eth_getCode", [address, "latest"])) as string;
}

export async function readBlock(rpc: Rpc, tag: "latest" | number): Promise<BlockHeader> {
  type RawBlock = {
    number: string;
    hash: string;
    parentHash: string;
    timestamp: string;
    gasLimit: string;
    baseFeePerGas?: string | null;
  };
  const id = tag === "latest" ? tag : `0x${tag.toString(16)}`;
  const block = await poll(
    async () => ((await rpc.send("eth_getBlockByNumber", [id, false])) as RawBlock | null) ?? undefined,
    LAG_MS,
  );
  if (!block) throw new NamesteadError(`The node does not have block ${tag}.`);

  const baseFee = block.baseFeePerGas ? BigInt(block.baseFeePerGas) : undefined;
  return {
    number: Number(block.number),
    hash: block.hash,
    parentHash: block.parentHash,
    timestamp: inSeconds(BigInt(block.timestamp)),
    gasLimit: BigInt(block.gasLimit),
    baseFee,
  };
}

/** What the node itself said, from beneath the layers that ethers wraps around it. */
export function nodeMessageOf(error: unknown): string {
  type Wrapped = { error?: { message?: unknown }; info?: { error?: { message?: unknown } } } | undefined;
  const said = (error as Wrapped)?.error?.message ?? (error as Wrapped)?.info?.error?.message;
  return typeof said === "string" ? said : messageOf(error);
}
