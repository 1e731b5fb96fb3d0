import type { Flags, FlagValues } from "../src/flags";
import { confirm, isInteractive } from "../src/terminal";
import { checkOptions, type DeployOptions } from "./options";

/** The flags that say what to deploy, for `hardhat deploy` and `namestead deploy` alike. */
export const DEPLOY_FLAGS = {
  tld: { value: "names", description: "the names that get a registrar, separated by commas (default: test)" },
  managed: { value: "names", description: "the names under which only chosen accounts may register" },
  eth: { description: "add .eth, with expiry, NFTs and wrapped names" },
  upgrade: { description: "replace outdated contracts that hold no state" },
  wellKnown: { description: "use ENS's public addresses, on Anvil or Hardhat's network" },
  prepare: { description: "only create the contracts, for a multisig that owns the root to wire in" },
  oldRegistry: { value: "address", description: "a registry whose names keep resolving" },
  owner: { value: "address", description: "who gets every admin right at the end" },
  yes: { description: "hand over to --owner without asking" },
} as const satisfies Flags;

export type DeployFlags = FlagValues<typeof DEPLOY_FLAGS>;

const namesIn = (list?: string): string[] | undefined => list?.split(",").map((name) => name.trim());

const askForOwner = (owner: string): Promise<boolean> =>
  confirm(`Only ${owner} can undo this. Hand the root over?`);

export function optionsFromFlags({
  tld,
  managed,
  eth,
  upgrade,
  prepare,
  wellKnown,
  oldRegistry,
  owner,
  yes,
}: DeployFlags): DeployOptions {
  return checkOptions({
    tlds: namesIn(tld),
    managed: namesIn(managed),
    eth,
    upgrade,
    prepare,
    // Hardhat gives false for a switch that is left out.
    wellKnown: wellKnown || undefined,
    oldRegistry,
    owner,
    confirmOwner: !yes && isInteractive() ? askForOwner : undefined,
  });
}
