import { ZeroHash } from "ethers";
import { RevertError } from "../../chain/reverts";
import type { Receipt } from "../../chain/send/receipts";
import { NamesteadError } from "../../errors";
import { ancestorsOf, labelhash, namehash, splitName } from "../../names/hash";
import { type Context, send, signerAddress } from "../context";
import { agreeTo, assertDuration, getPrice, type Paying, type Price } from "./price";
import { AS_LONG_AS_PARENT, assertActive, ethOf, holdsToken } from "./rights";
import { getStatus } from "./status";
import { isRented, type NameStatus } from "./tenure";
import { showTime } from "./units";

export interface Renewed extends Receipt {
  name: string;
  /** In seconds. */
  expiry: number;
  /** Undefined for a subname, which costs nothing. */
  price?: Price;
}

/**
 * Puts off the expiry of anyone's `.eth` name, also in its grace period. A wrapped subname that expires is renewed
 * by its parent's owner, for as long as the parent lasts.
 */
export async function renew(context: Context, input: string, options: Paying = {}): Promise<Renewed> {
  const { controller } = ethOf(context);
  const status = await getStatus(context, input);
  const { name } = status;
  if (status.state !== "grace") assertActive(status);
  if (!isRented(context.manifest, name)) return renewSubname(context, status, options);

  const price = await getPrice(context, name, options);
  await agreeTo(context, price, options);
  const receipt = await send(
    context,
    controller.renew.populateTransaction(splitName(name).label, price.duration, ZeroHash, {
      value: price.total,
    }),
  );
  return { ...receipt, name, expiry: expiryIn(context, receipt), price };
}

/** The expiry that the controller announced in a registration or a renewal. */
export function expiryIn(context: Context, { logs }: Receipt): number {
  const { controller } = ethOf(context);
  const own = logs.findLast(
    ({ address }) => address.toLowerCase() === String(controller.target).toLowerCase(),
  );
  return Number(own && controller.interface.parseLog(own)?.args.expires);
}

async function renewSubname(context: Context, status: NameStatus, { duration }: Paying): Promise<Renewed> {
  const { wrapper } = ethOf(context);
  const { name, expiry } = status;
  const { label, parent } = splitName(name);
  if (expiry === null) {
    const rented = ancestorsOf(name).find((above) => isRented(context.manifest, above));
    throw new NamesteadError(
      rented
        ? `${name} has no expiry of its own, and lasts as long as ${rented}. Renew that.`
        : `${name} does not expire.`,
    );
  }
  if (duration !== undefined) assertDuration(duration);
  const limit = Number((await wrapper.getData(namehash(parent))).expiry);
  if (limit <= expiry)
    throw new NamesteadError(
      `${name} lasts until ${showTime(expiry)}, and cannot outlive ${parent}. Renew that first.`,
    );

  const signer = await signerAddress(context);
  const mayExtendOwn = status.fuses.includes("can-extend-expiry") && (await holdsToken(context, status));
  if (!mayExtendOwn && !(await wrapper.canExtendSubnames(namehash(parent), signer))) {
    throw new RevertError(
      `${signer} may not renew ${name}. The owner of ${parent} can, unless that name has expired.`,
      "NotNodeOwner",
    );
  }
  const until = duration === undefined ? AS_LONG_AS_PARENT : Math.min(expiry + duration, limit);
  const call = await wrapper.extendExpiry.populateTransaction(namehash(parent), labelhash(label), until);
  return {
    ...(await send(context, { ...call, names: [name] })),
    name,
    expiry: Math.min(Number(until), limit),
  };
}
