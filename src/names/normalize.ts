import { ens_normalize } from "@adraffy/ens-normalize";
import { messageOf, NamesteadError } from "../errors";
import { isHashedLabel } from "./hash";

/** DNS wire format, in which names reach the UniversalResolver, holds no longer label. */
const MAX_LABEL_BYTES = 255;

/** A name that ENSIP-15 refuses. */
export class InvalidNameError extends NamesteadError {
  override name = "InvalidNameError";

  constructor(input: string, reason: string) {
    super(`${JSON.stringify(input)} is not a valid name: ${reason}.`);
  }
}

/**
 * The normal form of a name by ENSIP-15. Throws `InvalidNameError`, with the reason, when it has none.
 *
 * @example normalizeName("Alice.Test") // "alice.test"
 */
export function normalizeName(input: string): string {
  let name: string;
  try {
    name = ens_normalize(input);
  } catch (error) {
    const reason = messageOf(error).replaceAll("\u200e", "");
    throw new InvalidNameError(input, reason.replace(/^Invalid label (".*?"): /, "in $1, "));
  }
  if (name === "") throw new InvalidNameError(input, "it is empty");
  if (name.split(".").some((label) => new TextEncoder().encode(label).length > MAX_LABEL_BYTES)) {
    throw new InvalidNameError(input, `a label has more than ${MAX_LABEL_BYTES} bytes`);
  }
  return name;
}

/** As `normalizeName`, but lets `[labelhash]` through, so that a name with an unknown label can be used. */
export function parseName(input: string): string {
  const labels = input.split(".");
  if (!labels.some(isHashedLabel)) return normalizeName(input);
  return labels.map((label) => (isHashedLabel(label) ? label : normalizeName(label))).join(".");
}

/** Whether `name` is valid and already in normal form. */
export function isNormalName(name: string): boolean {
  try {
    return normalizeName(name) === name;
  } catch {
    return false;
  }
}
