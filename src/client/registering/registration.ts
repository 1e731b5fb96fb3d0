import { ZeroAddress } from "ethers";
import { NamesteadError } from "../../errors";
import { namehash, splitName } from "../../names/hash";
import { type Context, signerAddress } from "../context";
import { assertCanOwn } from "../eth/rights";
import { NO_VALUE, parseRecords, type Records } from "../records/fields";
import { toAddress } from "../resolve";

export interface Wanted {
  /** Who gets the name. The default is the signer. */
  owner?: string;
  /** The name's records. `address` defaults to the owner; give null for none. */
  records?: Records;
  /** Makes it the signer's primary name. */
  primary?: boolean;
}

/** The contracts' `LabelRegistrar.Registration`. */
export interface Registration {
  label: string;
  owner: string;
  addr: string;
  records: string[];
}

export async function describe(context: Context, name: string, options: Wanted): Promise<Registration> {
  const records = parseRecords(options.records ?? {});
  const signer = await signerAddress(context);
  const owner = options.owner === undefined ? signer : await toAddress(context, options.owner);
  assertCanOwn(context, owner);

  const address = records.findLast(({ field }) => field.key === "address")?.stored ?? owner.toLowerCase();
  if (options.primary && address !== signer.toLowerCase()) {
    throw new NamesteadError(
      `${name} can only be the primary name of ${signer} if it resolves to that address.`,
    );
  }
  const others = records.filter(({ field, stored }) => field.key !== "address" && stored !== NO_VALUE);
  return {
    label: splitName(name).label,
    owner,
    addr: address === NO_VALUE ? ZeroAddress : address,
    records: others.map(({ field, stored }) => field.writeCall(namehash(name), stored)),
  };
}

/** The calls that write a registration's records to a resolver. */
export function writesOf({ resolver }: Context, name: string, { addr, records }: Registration): string[] {
  if (addr === ZeroAddress) return records;
  return [
    resolver.interface.encodeFunctionData("setAddr(bytes32,address)", [namehash(name), addr]),
    ...records,
  ];
}

export const writesAfresh = (context: Context, name: string, registration: Registration): string[] => [
  context.resolver.interface.encodeFunctionData("clearRecords", [namehash(name)]),
  ...writesOf(context, name, registration),
];
