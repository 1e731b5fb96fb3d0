import { ZeroAddress } from "ethers";
import { FIFSRegistrar__factory } from "../chain/contracts";
import { registrarOf } from "../chain/manifest";
import { RevertError } from "../chain/reverts";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { isHashedLabel, labelhash, namehash, splitName } from "../names/hash";
import { InvalidNameError, parseName } from "../names/normalize";
import { type Context, send, sendAsOwner, signerAddress, whoOwns } from "./context";
import { NO_VALUE, parseRecords, type Records } from "./records/fields";
import { assertInOffice } from "./registrar/find";
import { getOwner, toAddress } from "./resolve";
import { setPrimaryName } from "./update";

export interface RegisterOptions {
  /** Who gets the name. The default is the signer. */
  owner?: string;
  /** The name's records. `address` defaults to the owner; give null for none. */
  records?: Records;
  /** Makes it the signer's primary name. */
  primary?: boolean;
}

export interface Registered extends Receipt {
  name: string;
  owner: string;
}

/** The contracts' `LabelRegistrar.Registration`. */
interface Registration {
  label: string;
  owner: string;
  addr: string;
  records: string[];
}

/**
 * Registers a free name with exactly the given records: through its parent's registrar, or else as
 * a subname of a name that the signer may write.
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
  const holder = await getOwner(context, name);
  if (holder) throw new RevertError(`${name} is owned by ${holder}.`, "NameTaken");

  const registrar = registrarOf(context.manifest, parent);
  if (registrar) {
    await assertInOffice(context, parent, registrar.address);
    const { registerWithRecords } = FIFSRegistrar__factory.connect(registrar.address);
    const call = await registerWithRecords.populateTransaction(
      registration,
      context.resolver.target,
      options.primary ? name : "",
    );
    return { ...(await send(context, { ...call, names: [name, parent] })), name, owner: registration.owner };
  }

  const receipt = await assignSubname(context, name, registration);
  if (options.primary) await setPrimaryName(context, name);
  return { ...receipt, name, owner: registration.owner };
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

async function describe(context: Context, name: string, options: RegisterOptions): Promise<Registration> {
  const records = parseRecords(options.records ?? {});
  const signer = await signerAddress(context);
  const owner = options.owner === undefined ? signer : await toAddress(context, options.owner);
  if (owner === ZeroAddress) throw new NamesteadError("The zero address cannot own a name.");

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

async function assignSubname(context: Context, name: string, registration: Registration): Promise<Receipt> {
  const { registry, resolver, batchRegistrar } = context;
  const { parent } = splitName(name);
  const [signer, holder] = await Promise.all([signerAddress(context), getOwner(context, parent)]);
  if (!holder) throw new NamesteadError(`${parent} is not registered. ${whereToRegister(context)}`);
  if (holder !== signer && !(await registry.isApprovedForAll(holder, signer))) {
    throw new RevertError(await whoOwns(context, parent), "NotNodeOwner");
  }

  if (!(await registry.isApprovedForAll(holder, batchRegistrar.target))) {
    if (holder !== signer) return assignStepByStep(context, name, registration);
    await send(context, registry.setApprovalForAll.populateTransaction(batchRegistrar.target, true));
  }
  return sendAsOwner(
    context,
    parent,
    batchRegistrar.createSubnames.populateTransaction(namehash(parent), [registration], resolver.target),
  );
}

/** For an operator, who cannot approve the BatchRegistrar on the owner's behalf. */
async function assignStepByStep(
  context: Context,
  name: string,
  { label, owner, addr, records }: Registration,
): Promise<Receipt> {
  const { registry, resolver } = context;
  const [node, parent] = [namehash(name), namehash(splitName(name).parent)];
  const writes = [
    resolver.interface.encodeFunctionData("clearRecords", [node]),
    ...(addr === ZeroAddress
      ? []
      : [resolver.interface.encodeFunctionData("setAddr(bytes32,address)", [node, addr])]),
    ...records,
  ];
  await send(
    context,
    // An earlier owner's resolver goes at once, in case this run gets no further.
    registry.setSubnodeRecord.populateTransaction(
      parent,
      labelhash(label),
      await signerAddress(context),
      ZeroAddress,
      0,
    ),
  );
  await send(context, resolver.multicall.populateTransaction(writes));
  return send(context, registry.setRecord.populateTransaction(node, owner, resolver.target, 0));
}

function whereToRegister({ manifest }: Context): string {
  const tlds = Object.keys(manifest.registrars).map((tld) => `.${tld}`);
  return `${manifest.managed ? "Allowed accounts can" : "Anyone can"} register names under ${tlds.join(" and ")}; "deploy --tld" adds more.`;
}
