import { ens_normalize } from "@adraffy/ens-normalize";
import { messageOf, NamesteadError } from "../errors";
import { isHashedLabel } from "./hash";
import { sizeOf, whyBeyondLimits } from "./limits";

/** DNS wire format, in which names reach the UniversalResolver, holds no longer label. */
const MAX_LABEL_BYTES = 255;

const LONGEST_SHOWN = 300;

/** Such a label is normal as it is. Knowing so spares a program the tenth of a second that unpacking Unicode's tables takes. */
const PLAIN_LABEL = /^(?!..--)[a-z\d-]+$/;

/** A name that ENSIP-15 refuses, or that is beyond the limits. */
export class InvalidNameError extends NamesteadError {
  override name = "InvalidNameError";

  constructor(input: string, reason: string) {
    const shown = input.length > LONGEST_SHOWN ? `${input.slice(0, 40)}…${input.slice(-20)}` : input;
    super(`${JSON.stringify(shown)} is not a valid name: ${reason}.`);
  }
}

/**
 * The normal form of a name by ENSIP-15. Throws `InvalidNameError`, with the reason, when it has none.
 *
 * @example normalizeName("Alice.Test") // "alice.test"
 */
export function normalizeName(input: string): string {
  assertWithinLimits(input);
  let name: string;
  try {
    name = input.split(".").every((label) => PLAIN_LABEL.test(label)) ? input : ens_normalize(input);
  } catch (error) {
    const reason = messageOf(error).replaceAll("\u200e", "");
    throw new InvalidNameError(input, reason.replace(/^Invalid label (".*?"): /, "in $1, "));
  }
  if (name === "") throw new InvalidNameError(input, "it is empty");
  if (name.split(".").some((label) => sizeOf(label) > MAX_LABEL_BYTES)) {
    throw new InvalidNameError(input, `a label has more than ${MAX_LABEL_BYTES} bytes`);
  }
  assertWithinLimits(name);
  return name;
}

/** As `normalizeName`, but lets `[labelhash]` through, so that a name with an unknown label can be used. */
export function parseName(input: string): string {
  assertWithinLimits(input);
  const labels = input.split(".");
  if (!labels.some(isHashedLabel)) return normalizeName(input);
  return labels.map((label) => (isHashedLabel(label) ? label : normalizeName(label))).join(".");
}

function assertWithinLimits(name: string): void {
  const reason = whyBeyondLimits(name);
  if (reason) throw new InvalidNameError(name, reason);
}

/** Whether `name` is valid and already in normal form. */
export function isNormalName(name: string): boolean {
  try {
    return normalizeName(name) === name;
  } catch {
    return false;
  }
}
