// A development node can be told an address's code. So a contract is created at a chosen address by
// putting its creation code there, calling that, and putting there the code that the call returned.
// The constructor sees its real address and deployer, and its storage and logs are the chain's own.
import { concat, id, keccak256, toQuantity } from "ethers";
import type { DraftManifest, Slot } from "../../src/chain/manifest";
import { type Rpc, readCode } from "../../src/chain/rpc";
import type { Sender } from "../../src/chain/send/sender";
import { NamesteadError } from "../../src/errors";
import type { Journal } from "../journal";
import { recordContract } from "../resume";
import type { Action, Context } from "../step";
import type { Addressing } from "./addresses";

/** Follows creation code while that is at an address, so that the next run knows what an interrupted one left. */
const UNFINISHED = id("namestead.unfinished");

/** A creation at a chosen address. */
export interface Placement extends Action {
  creates: Slot;
  address: string;
}

export const isUnfinished = (code: string): boolean => code.endsWith(UNFINISHED.slice(2));

/** Parts the creations that `addressing` has an address for from the other actions. */
export function splitPlacements(actions: Action[], addressing?: Addressing): [Placement[], Action[]] {
  const [placements, others]: [Placement[], Action[]] = [[], []];
  for (const action of actions) {
    const { creates } = action;
    const address = creates && addressing?.(creates);
    if (creates && address) placements.push({ ...action, creates, address });
    else others.push(action);
  }
  return [placements, others];
}

/** Throws unless `address` is empty, or has code of this deployment's that is out of use. */
export async function assertVacant(rpc: Rpc, manifest: DraftManifest, address: string): Promise<void> {
  const code = await readCode(rpc, address);
  if (code === "0x" || isUnfinished(code) || manifest.codeHashes?.[address] === keccak256(code)) return;
  throw new NamesteadError(
    `ENS's public address ${address} already has code on chain ${manifest.chainId}, which is not this deployment's and will not be overwritten. If it is an earlier deployment, name its manifest with --deployment. Otherwise, as on a fork of Ethereum, deploy without --well-known.`,
  );
}

/** Creates the contracts at their addresses, and returns the number of transactions. */
export async function place(
  placements: Placement[],
  sender: Sender,
  { rpc, manifest, log, maxFeePerGas }: Context,
  journal?: Journal,
): Promise<number> {
  if (placements.length === 0) return 0;
  for (const { address } of placements) await assertVacant(rpc, manifest, address);

  const codes: string[] = [];
  for (const { title, address, data } of placements) {
    log(`Sending: ${title}`);
    await rpc.send("hardhat_setCode", [address, concat([data, UNFINISHED])]);
    // As every contract has since EIP-161. It decides the addresses of those that it creates.
    await rpc.send("hardhat_setNonce", [address, toQuantity(1)]);
    codes.push((await rpc.send("eth_call", [{ from: sender.address, to: address }, "latest"])) as string);
  }
  const calls = placements.map(({ address }) => ({ to: address, data: "0x" }));
  const receipts = await sender.sendAll(calls, { onProgress: log, maxFeePerGas });

  // The journal goes first. Finished code that it did not know would look like someone else's.
  for (const [index, { creates, address }] of placements.entries()) {
    const blockNumber = receipts[index]?.blockNumber ?? 0;
    await recordContract(rpc, manifest, creates, { address, blockNumber }, codes[index]);
  }
  await journal?.saveProgress({ manifest, creations: [] });
  for (const [index, { address }] of placements.entries())
    await rpc.send("hardhat_setCode", [address, codes[index]]);
  // Whoever watches the chain learns of a change only by a block.
  await rpc.send("evm_mine", []);
  return receipts.length;
}
