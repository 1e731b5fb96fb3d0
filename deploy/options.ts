import { ZeroAddress } from "ethers";
import { messageOf, UsageError } from "../src/errors";
import { parseAddress } from "../src/names/address";
import { labelsOf } from "../src/names/hash";
import { normalizeName } from "../src/names/normalize";
import { SERVICE_NAMES } from "../src/names/service-names";

export interface DeployOptions {
  /** The names that each get a registrar, at any depth. A deployment without any gets `test`. */
  tlds?: readonly string[];
  /** The names that each get a managed registrar, in place of an open one that they may have. */
  managed?: readonly string[];
  /** Adds `.eth`, whose names are rented, and the name wrapper. */
  eth?: boolean;
  /** Replaces the contracts that hold no state, where their code is not today's. */
  upgrade?: boolean;
  /** Puts the contracts at ENS's public addresses. The node must be Anvil or Hardhat's network. */
  wellKnown?: boolean;
  /** Creates the missing contracts, with any key, and leaves to the root's owner what needs its rights. */
  prepare?: boolean;
  /** A registry to take over from. Its names keep resolving. */
  oldRegistry?: string;
  /** Who gets every admin right at the end. */
  owner?: string;
  /** Is asked before a handover to `owner`. When it answers false, nothing is sent. */
  confirmOwner?: (owner: string) => Promise<boolean>;
  /** The manifest's file. With it, a run continues the deployment that the file describes. */
  deployment?: string;
  /** The most to offer for a unit of gas, in wei. The default is ten times the going price, and at least 10 gwei. */
  maxFeePerGas?: bigint;
  /** Called with a line for each thing that is done. */
  onProgress?: (line: string) => void;
}

const RESERVED_TLDS = ["reverse", ...Object.keys(SERVICE_NAMES)];

/** The options with names and addresses in normal form. Throws on the first that is wrong. */
export function checkOptions(options: DeployOptions): DeployOptions {
  const { tlds, managed, oldRegistry, owner } = options;
  return {
    ...options,
    tlds: tlds?.map((tld) => checked("TLD", tld, checkTld)),
    managed: managed?.map((tld) => checked("TLD", tld, checkTld)),
    oldRegistry: oldRegistry === undefined ? undefined : checked("old registry", oldRegistry, checkAddress),
    owner: owner === undefined ? undefined : checked("owner", owner, checkAddress),
  };
}

function checked(what: string, value: string, check: (value: string) => string): string {
  try {
    return check(value);
  } catch (error) {
    throw new UsageError(`Bad ${what}: ${messageOf(error)}`);
  }
}

function checkTld(input: string): string {
  const name = normalizeName(input);
  const top = labelsOf(name).at(-1) ?? "";
  if (RESERVED_TLDS.includes(top))
    throw new Error(`the name "${top}" is kept for Namestead's own contracts.`);
  return name;
}

function checkAddress(input: string): string {
  const address = parseAddress(input);
  if (address === ZeroAddress) throw new Error("it cannot be the zero address.");
  return address;
}
