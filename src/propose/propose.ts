import { type ContractRunner, JsonRpcSigner, Network, type Signer } from "ethers";
import { readHeadNumber } from "../chain/lag";
import { readQuantity, rpcOf } from "../chain/rpc";
import { readGasCap } from "../chain/send/sender";
import { parseAddress } from "../names/address";
import { startFork } from "./fork";
import { Recorder } from "./recorder";
import { readRoom } from "./room";
import { type SafeBatch, toSafeBatches } from "./safe-batch";

export interface Proposal {
  /** Acts as the multisig, on a copy of the chain. */
  signer: Signer;
  /** What the signer has sent so far. */
  batches(description: string): SafeBatch[];
  close(): Promise<void>;
}

/**
 * Runs `work` as the multisig `account` on a copy of the chain, and returns what it sent as batches for Safe's
 * Transaction Builder: none when there is nothing to do, and several when one transaction cannot hold it all.
 *
 * @example
 * const batches = await propose(provider, safe, (signer) => createClient(manifest, signer).register("hr.corp"));
 */
export async function propose(
  provider: ContractRunner,
  account: string,
  work: (signer: Signer) => Promise<unknown>,
  { description = "" }: { description?: string } = {},
): Promise<SafeBatch[]> {
  const proposal = await openProposal(provider, account);
  try {
    await work(proposal.signer);
    return proposal.batches(description);
  } finally {
    await proposal.close();
  }
}

/**
 * A plan reads what its earlier calls wrote, logs included. Few nodes can simulate that, and none beyond its cap
 * on the gas of one request. So the plan is carried out in earnest, on a fork.
 */
export async function openProposal(provider: ContractRunner, input: string): Promise<Proposal> {
  const [chain, account] = [rpcOf(provider), parseAddress(input)];
  const [chainId, block, room] = await Promise.all([
    readQuantity(chain, "eth_chainId"),
    readHeadNumber(chain),
    readGasCap(chain).then((cap) => readRoom(chain, cap)),
  ]);
  const fork = await startFork(chain, block, room.gas);
  const recorder = new Recorder(fork.url, new Network("private", chainId), { chain, block, account, room });
  const close = (): Promise<void> => {
    recorder.destroy();
    return fork.stop();
  };
  try {
    // Senders size their batches by the newest block, which must be the fork's own.
    await recorder.send("evm_mine", []);
    // The calls of a batch all run at one moment.
    await recorder.send("anvil_setBlockTimestampInterval", [0]);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    signer: new JsonRpcSigner(recorder, account),
    batches: (description) => toSafeBatches(recorder.proposed, room, { chainId, safe: account, description }),
    close,
  };
}
