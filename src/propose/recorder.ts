import { dataLength, getAddress, type Network, toQuantity } from "ethers";
import { toBlockTag } from "../chain/lag";
import { NodeProvider } from "../chain/node";
import type { Rpc } from "../chain/rpc";
import type { Cost } from "../chain/send/batches";
import { poll } from "../chain/wait";
import { NamesteadError } from "../errors";

/** MultiSend puts an operation, an address, a value and a length before each call. */
const FRAMING_BYTES = 85;
const MINING_MS = 60_000;

/** Questions about the node itself, which the fork would answer about Anvil. */
const ABOUT_THE_NODE = ["eth_syncing", "web3_clientVersion", "net_peerCount", "hardhat_metadata"];
const BY_BLOCK = ["eth_getBlockByNumber", "eth_getBlockReceipts"];

export interface ProposedCall extends Cost {
  to: string;
  data: string;
  value: bigint;
}

interface Setting {
  /** The real chain, which is only read. */
  chain: Rpc;
  /** The last block that the fork shares with it. */
  block: number;
  account: string;
  room: Cost;
}

type Transaction = Partial<Record<"from" | "to" | "data" | "value", string>>;
type Filter = { fromBlock?: string; toBlock?: string };

/** The chain as it would be after the calls so far. It runs each transaction on a fork, and notes it down. */
export class Recorder extends NodeProvider {
  readonly proposed: ProposedCall[] = [];
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    forkUrl: string,
    network: Network,
    private readonly setting: Setting,
  ) {
    super(forkUrl, network);
  }

  override send(method: string, params: unknown[]): Promise<unknown> {
    const [first] = params;
    if (method === "eth_sendTransaction") {
      const hash = this.#turn.then(() => this.#record(first as Transaction));
      this.#turn = hash.catch(() => undefined);
      return hash;
    }
    if (method === "eth_sendRawTransaction") return Promise.reject(this.#otherAccount());
    if (method === "eth_getLogs") return this.#logs(first as Filter);
    const isShared = BY_BLOCK.includes(method) && Number(first) <= this.setting.block;
    if (isShared || ABOUT_THE_NODE.includes(method)) return this.setting.chain.send(method, params);
    return super.send(method, params);
  }

  async #record({ from = "", to, data = "0x", value = "0x0" }: Transaction): Promise<string> {
    const { account, room } = this.setting;
    if (from.toLowerCase() !== account.toLowerCase()) throw this.#otherAccount();
    if (!to) throw new NamesteadError("Creating a contract cannot be proposed. Create it with a key.");
    const bytes = dataLength(data) + FRAMING_BYTES;
    // In a node's words, so that the sender tries a smaller batch.
    if (bytes > room.bytes) throw new Error("the call is too large for a Safe transaction");

    const call = { from, to, data, value };
    const gas = Number(await super.send("eth_estimateGas", [call]));
    const limit = toQuantity(room.gas);
    const hash: string = await super.send("eth_sendTransaction", [{ ...call, gas: limit, gasPrice: "0x0" }]);
    const mined = async (): Promise<{ status: string } | undefined> =>
      (await super.send("eth_getTransactionReceipt", [hash])) ?? undefined;
    if (Number((await poll(mined, MINING_MS))?.status) !== 1)
      throw new NamesteadError(`A call to ${to} failed on the copy of the chain, so it cannot be proposed.`);

    this.proposed.push({ to: getAddress(to), data, value: BigInt(value), gas, bytes });
    return hash;
  }

  /** The chain's own logs come from its node, so that its caps and refusals reach the reader as they are. */
  async #logs(filter: Filter): Promise<unknown> {
    const { chain, block } = this.setting;
    if (Number(filter.toBlock) <= block) return chain.send("eth_getLogs", [filter]);
    if (!(Number(filter.fromBlock) <= block)) return super.send("eth_getLogs", [filter]);
    const older = (await this.#logs({ ...filter, toBlock: toBlockTag(block) })) as unknown[] | null;
    return older?.concat(await this.#logs({ ...filter, fromBlock: toBlockTag(block + 1) })) ?? null;
  }

  #otherAccount(): Error {
    return new NamesteadError(`Only ${this.setting.account} can send within its proposal.`);
  }
}
