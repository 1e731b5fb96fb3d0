import { FIFSRegistrar__factory } from "../chain/contracts";
import { registrarOf } from "../chain/manifest";
import { RevertError } from "../chain/reverts";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { isHashedLabel, splitName } from "../names/hash";
import { InvalidNameError, parseName } from "../names/normalize";
import { type Context, send } from "./context";
import { type Rented, type RentOptions, rentName } from "./eth/rent-name";
import { getStatus } from "./eth/status";
import { isRented } from "./eth/tenure";
import { describe, type Wanted, writesOf } from "./registering/registration";
import { assignSubname, whereToRegister } from "./registering/subname";
import { assertInOffice } from "./registrar/find";
import { setPrimaryName } from "./update";

/** A duration, a price and a store are for a name directly under `.eth`. */
export interface RegisterOptions extends Wanted, RentOptions {}

export interface Registered extends Receipt, Partial<Pick<Rented, "expiry" | "price">> {
  name: string;
  owner: string;
}

/**
 * Registers a free name with exactly the given records: through its parent's registrar, or else as
 * a subname of a name that the signer may write. A name under `.eth` is paid for, and takes over a minute.
 */
export async function register(
  context: Context,
  input: string,
  options: RegisterOptions = {},
): Promise<Registered> {
  const name = parseName(input);
  const { label, parent } = splitName(name);
  if (isHashedLabel(label)) throw new InvalidNameError(input, "a new name needs its plain label");
  if (parent === "") throw new NamesteadError(`${name} is a top-level name. ${whereToRegister(context)}`);

  const registration = await describe(context, name, options);
  const { owner } = registration;
  if (isRented(context.manifest, name)) {
    const order = {
      name,
      label,
      owner,
      writes: writesOf(context, name, registration),
      primary: !!options.primary,
    };
    return { ...(await rentName(context, order, options)), name, owner };
  }
  if (options.duration !== undefined)
    throw new NamesteadError(`${name} is not rented, so it takes no duration.`);
  const status = await getStatus(context, name);
  if (status.owner) throw new RevertError(`${name} is owned by ${status.owner}.`, "NameTaken");

  const registrar = registrarOf(context.manifest, parent);
  if (registrar) {
    await assertInOffice(context, parent, registrar.address);
    const { registerWithRecords } = FIFSRegistrar__factory.connect(registrar.address);
    const call = await registerWithRecords.populateTransaction(
      registration,
      context.resolver.target,
      options.primary ? name : "",
    );
    return { ...(await send(context, { ...call, names: [name, parent] })), name, owner };
  }

  const receipt = await assignSubname(context, status, registration);
  if (options.primary) await setPrimaryName(context, name);
  return { ...receipt, name, owner };
}

/** Registers `label` beneath `parent`. */
export function createSubname(
  context: Context,
  parent: string,
  label: string,
  options?: RegisterOptions,
): Promise<Registered> {
  return register(context, `${label}.${parent}`, options);
}
