import type { Receipt } from "../../chain/send/receipts";
import { labelhash, namehash, splitName } from "../../names/hash";
import { type Context, send } from "../context";
import { assertHolds, assertIntact, ethOf } from "./rights";
import type { NameStatus } from "./tenure";

/** Throws unless the signer may give away the token of a wrapped or rented name. Returns its holder. */
async function assertTransferable(context: Context, status: NameStatus): Promise<string> {
  const holder = await assertHolds(context, status);
  assertIntact(status, "cannot-transfer", "be transferred");
  return holder;
}

/** Gives away the token of a wrapped or rented name, and with it the right to manage the name. */
export async function transferToken(context: Context, status: NameStatus, to: string): Promise<Receipt> {
  const { name, wrapped, manager } = status;
  const { wrapper, registrar } = ethOf(context);
  const from = await assertTransferable(context, status);
  if (wrapped)
    return send(context, wrapper.safeTransferFrom.populateTransaction(from, to, namehash(name), 1, "0x"));

  const id = labelhash(splitName(name).label);
  const transfer = await registrar["safeTransferFrom(address,address,uint256)"].populateTransaction(
    from,
    to,
    id,
  );
  // The token goes last, since it is the right to do both. A contract may refuse it, so that is tried first.
  if (manager !== to) {
    await (await context.sender()).estimate(transfer);
    await send(context, registrar.reclaim.populateTransaction(id, to));
  }
  return send(context, transfer);
}
