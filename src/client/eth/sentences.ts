import { splitName } from "../../names/hash";
import type { Fuse } from "./fuse-names";
import type { NameStatus } from "./tenure";
import { GRACE, showTime } from "./units";

export function lapseSentence({ name, expiry, lapsedName }: NameStatus): string {
  if (lapsedName !== name) return `${name} is nobody's, since ${lapsedName} has lapsed.`;
  const { parent } = splitName(name);
  const who = parent === "eth" ? "Anyone" : `The owner of ${parent || "the root"}`;
  return `${name} expired on ${showTime(expiry ?? 0)}, and has lapsed. ${who} can register it again.`;
}

export const graceSentence = ({ name, expiry }: NameStatus): string =>
  `${name} expired on ${showTime(expiry ?? 0)}, and is kept for its owner until ${showTime((expiry ?? 0) + GRACE)}. Renew it with "namestead renew ${name}".`;

/** Why `name` cannot do what `fuse` forbids, as in "be transferred". */
export const fuseSentence = (name: string, fuse: Fuse, what: string): string =>
  `${name} cannot ${what}: its fuse ${fuse} is burned until it lapses.`;

/** For `account`, who may not write the records or subnames of a name that has an owner. */
export function strangerSentence({ name, owner, manager }: NameStatus, account: string): string {
  if (owner === manager) return `${name} is owned by ${owner}, and ${account} may not change it.`;
  return `${name} is managed by ${manager ?? "nobody"}, and ${account} may not change it. Its owner, ${owner}, can take that over with "namestead reclaim ${name} --owner ${owner}".`;
}
