import type { Flags, FlagValues } from "../src/flags";
import { checkOptions, type DeployOptions } from "./options";

/** The flags that say what to deploy, for `hardhat deploy` and `namestead deploy` alike. */
export const DEPLOY_FLAGS = {
  tld: { value: "names", description: "the names that get a registrar, separated by commas (default: test)" },
  oldRegistry: { value: "address", description: "a registry whose names keep resolving" },
  owner: { value: "address", description: "who gets every admin right at the end" },
} as const satisfies Flags;

export type DeployFlags = FlagValues<typeof DEPLOY_FLAGS>;

export function optionsFromFlags({ tld, oldRegistry, owner }: DeployFlags): DeployOptions {
  return checkOptions({ tlds: tld?.split(",").map((name) => name.trim()), oldRegistry, owner });
}
