import type { EthSettings } from "../app-settings.js";
import { PARENT_CANNOT_CONTROL, RANK } from "../layout.js";
import type { Domain } from "./domains.mjs";
import type { Scope } from "./scope.mjs";

export const NO_TOKEN = { wrappedOwner: null, tokenHolder: null, fuses: null, wrappedExpiry: null };

/** The contracts of `.eth` whose word counts for `domain`. */
export const ethOf = ({ chain }: Scope, { source, rank }: Domain): EthSettings | undefined =>
  rank === RANK.placeholder ? undefined : chain.sources.find(({ name }) => name === source)?.eth;

export const isTokenExpired = ({ now }: Scope, { wrappedExpiry }: Domain): boolean =>
  wrappedExpiry !== null && wrappedExpiry < now.sinceTime;

/**
 * What a new owner in the registry changes in a wrapped name. A parent can take a name there, of which the
 * wrapper emits nothing, and its token counts only while the wrapper is the owner.
 */
export function followOwner(scope: Scope, domain: Domain | null, owner: string): Partial<Domain> {
  if (!domain?.tokenHolder) return {};
  if ((domain.fuses ?? 0) & PARENT_CANNOT_CONTROL && isTokenExpired(scope, domain)) return NO_TOKEN;
  return { wrappedOwner: owner === ethOf(scope, domain)?.wrapper ? domain.tokenHolder : null };
}
