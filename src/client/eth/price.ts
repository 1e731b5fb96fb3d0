import { readBalance } from "../../chain/rpc";
import { NamesteadError, UsageError } from "../../errors";
import { isHashedLabel, splitName } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { type Context, signerAddress } from "../context";
import { ethOf } from "./rights";
import { isRented } from "./tenure";
import { SHORTEST_REGISTRATION, showCoins, showDuration, YEAR } from "./units";

/** Amounts are in wei. */
export interface Price {
  name: string;
  /** A name that is free is registered, and any other renewed. */
  action: "register" | "renew";
  /** In seconds. */
  duration: number;
  rent: bigint;
  /** For a name that has just lapsed. It falls with time. */
  premium: bigint;
  total: bigint;
}

export interface Paying {
  /** In seconds. The default is a year. */
  duration?: number;
  /** The most to pay, in wei, beside the gas. */
  maxPrice?: bigint;
  /** Is shown the price before anything is sent. If it answers false, the call throws. */
  confirm?(price: Price): boolean | Promise<boolean>;
}

/** What it costs now to register a `.eth` name that is free, or to renew one that is not. */
export async function getPrice(
  context: Context,
  input: string,
  { duration = YEAR }: Pick<Paying, "duration"> = {},
): Promise<Price> {
  const [name, { controller }] = [parseName(input), ethOf(context)];
  const { label } = splitName(name);
  if (!isRented(context.manifest, name))
    throw new NamesteadError(`${name} has no price: only the names directly under .eth are rented.`);
  if (isHashedLabel(label))
    throw new NamesteadError(`The price of ${name} depends on its label. Give it plainly.`);
  assertDuration(duration);

  const [isValid, isFree, { base: rent, premium }] = await Promise.all([
    controller.valid(label),
    controller.available(label),
    controller.rentPrice(label, duration),
  ]);
  if (!isValid)
    throw new NamesteadError(`${name} is too short: a label under .eth has at least three characters.`);
  if (isFree && duration < SHORTEST_REGISTRATION) {
    throw new UsageError(
      `A name is registered for at least ${showDuration(SHORTEST_REGISTRATION)}, not for ${showDuration(duration)}.`,
    );
  }
  return { name, action: isFree ? "register" : "renew", duration, rent, premium, total: rent + premium };
}

export function assertDuration(duration: number): void {
  if (!Number.isSafeInteger(duration) || duration <= 0)
    throw new UsageError(`A duration is a whole number of seconds above zero, not ${duration}.`);
}

export function priceSentence({ name, action, duration, premium, total }: Price): string {
  const cost = total === 0n ? "nothing but gas" : `${showCoins(total)} of the chain's coin`;
  const part = premium > 0n ? `, of which ${showCoins(premium)} is a premium that halves each day` : "";
  return `To ${action} ${name} for ${showDuration(duration)} costs ${cost}${part}.`;
}

/** Shows the price, and throws unless the signer can pay it and wants to. */
export async function agreeTo(context: Context, price: Price, { maxPrice, confirm }: Paying): Promise<void> {
  const payer = await signerAddress(context);
  context.sendOptions.onProgress?.(priceSentence(price));
  const cost = `${price.name} costs ${showCoins(price.total)}`;
  if (maxPrice !== undefined && price.total > maxPrice)
    throw new NamesteadError(
      `${cost}, which is above the limit of ${showCoins(maxPrice)}. Nothing was sent.`,
    );

  const balance = await readBalance(context.rpc, payer);
  if (balance < price.total)
    throw new NamesteadError(
      `${cost}, and ${payer} holds only ${showCoins(balance)}. Fund it, then try again.`,
    );
  if (confirm && !(await confirm(price))) throw new NamesteadError("Cancelled. Nothing was sent.");
}
