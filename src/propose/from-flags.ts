import type { JsonRpcApiProvider } from "ethers";
import { readCode, rpcOf } from "../chain/rpc";
import { UsageError } from "../errors";
import type { SigningFlags } from "../keys/flags";
import { findAddress } from "../keys/signer";
import { assertReplaceable, type Proposed, writeBatches } from "./batch-files";
import { openProposal, type Proposal } from "./propose";

/** A run with `--propose`. */
export interface ProposingRun extends Pick<Proposal, "signer" | "close"> {
  write(description: string): Promise<{ result: Proposed; text: string }>;
}

export async function startProposing(
  flags: SigningFlags,
  provider: JsonRpcApiProvider,
  log: (line: string) => void,
): Promise<ProposingRun> {
  if (flags.from === undefined) throw new UsageError("--propose needs --from, with the multisig's address.");
  const { propose: path = "" } = flags;
  await assertReplaceable(path);
  const account = await findAddress({ flags, env: {}, provider });
  if ((await readCode(rpcOf(provider), account)) === "0x")
    log(`Warning: ${account} is not a contract on this chain, as a multisig would be. Check --from.`);

  log(`Checking the calls as ${account}, on a copy of the chain`);
  const { signer, batches, close } = await openProposal(provider, account);
  return { signer, close, write: (description) => writeBatches(path, batches(description)) };
}
