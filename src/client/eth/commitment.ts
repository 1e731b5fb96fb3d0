import { readBlock } from "../../chain/rpc";
import { isProposing } from "../../chain/send/proposing";
import { NamesteadError } from "../../errors";
import { count } from "../../plural";
import { type Context, send } from "../context";
import { awaitChainTime } from "./chain-clock";
import { ethOf } from "./rights";
import { showDuration, showTime } from "./units";

/** A proposal holds the commitment to a name. Its registration can be proposed only once that has been executed. */
export class CommitmentProposedError extends NamesteadError {
  override name = "CommitmentProposedError";
}

/** Makes `commitment` unless an earlier run has, and waits until it is old enough to be used. */
export async function commitAndWait(context: Context, name: string, commitment: string): Promise<void> {
  const { rpc, sendOptions } = context;
  const { controller } = ethOf(context);
  const minAge = Number(await controller.minCommitmentAge());
  const maxAge = Number(await controller.maxCommitmentAge());

  for (;;) {
    const madeAt = Number(await controller.commitments(commitment));
    const { timestamp: now } = await readBlock(rpc, "latest");
    const [from, until] = [madeAt + minAge, madeAt + maxAge];

    if (madeAt === 0 || now >= until) {
      sendOptions.onProgress?.(`Committing to ${name}`);
      const { blockNumber } = await send(context, controller.commit.populateTransaction(commitment));
      if (isProposing(rpc)) {
        throw new CommitmentProposedError(
          `The registration of ${name} cannot be proposed yet: it must follow its commitment by ${showDuration(minAge)}, and a batch runs at one moment. Have the commitment executed, then propose the same again, with the same secret. That second batch must be executed within ${showDuration(maxAge)} of the first.`,
        );
      }
      await waitOut(context, (await readBlock(rpc, blockNumber)).timestamp + minAge, minAge);
    } else if (isProposing(rpc)) {
      sendOptions.onProgress?.(
        `The batch must be executed between ${showTime(from)} and ${showTime(until)}.`,
      );
      // Only the copy of the chain has its clock moved.
      if (now < from) await rpc.send("evm_mine", [from]);
      return;
    } else if (now < from) await waitOut(context, from, from - now);
    else return;
  }
}

function waitOut(context: Context, time: number, seconds: number): Promise<void> {
  context.sendOptions.onProgress?.(`Waiting ${count(seconds, "second")}, until the commitment can be used`);
  return awaitChainTime(context, time);
}
