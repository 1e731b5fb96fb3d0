import { AbiCoder, ZeroAddress } from "ethers";
import type { EthContracts } from "../../chain/eth";
import { RevertError } from "../../chain/reverts";
import type { Call } from "../../chain/send/call";
import type { Receipt } from "../../chain/send/receipts";
import { NamesteadError } from "../../errors";
import { dnsEncode, isHashedLabel, labelhash, labelsOf, namehash, splitName } from "../../names/hash";
import { adminNames } from "../admin-rights";
import { type Context, send, signerAddress, whoOwns } from "../context";
import { toAddress } from "../resolve";
import { FUSES, parseFuses } from "./fuse-names";
import { assertHolderCanBurn } from "./fuses";
import { assertActive, assertCanOwn, assertHolds, assertIntact, assertWrapped, ethOf } from "./rights";
import { getStatus } from "./status";
import { isRented, type NameStatus } from "./tenure";

export interface WrapOptions {
  /** Who gets the name. The default is its owner. */
  owner?: string;
  /** Fuses to burn, for a name directly under `.eth`. */
  fuses?: readonly string[];
}

type Changed = Receipt & { name: string; owner: string };

/** Makes a name an ERC-1155 token of the wrapper. Its records and subnames stay. */
export async function wrap(context: Context, input: string, options: WrapOptions = {}): Promise<Changed> {
  const eth = ethOf(context);
  const [fuses, status] = [parseFuses(options.fuses ?? []), await getStatus(context, input)];
  const { name } = status;
  assertActive(status);
  if (status.wrapped) throw new NamesteadError(`${name} is already wrapped.`);
  if (labelsOf(name).some(isHashedLabel))
    throw new NamesteadError(`To wrap ${name}, give every label plainly.`);
  const owner = await receiverOf(context, options.owner ?? status.owner);

  if (!isRented(context.manifest, name)) {
    if (fuses !== 0)
      throw new NamesteadError(`Wrap ${name} first, and then burn its fuses with "namestead fuses".`);
    return { ...(await wrapFromRegistry(context, status, owner)), name, owner };
  }
  const holder = await assertHolds(context, status);
  assertHolderCanBurn(name, FUSES["parent-cannot-control"], fuses);
  const { label } = splitName(name);
  return { ...(await send(context, wrapByTransfer(eth, holder, { label, owner, fuses }))), name, owner };
}

/** The call that wraps a `.eth` name, by giving its token to the wrapper. The name keeps its resolver. */
export function wrapByTransfer(
  { registrar, wrapper }: EthContracts,
  holder: string,
  { label, owner, fuses }: { label: string; owner: string; fuses: number },
): Promise<Call> {
  const types = ["string", "address", "uint16", "address"];
  const data = AbiCoder.defaultAbiCoder().encode(types, [label, owner, fuses, ZeroAddress]);
  const transfer = registrar["safeTransferFrom(address,address,uint256,bytes)"];
  return transfer.populateTransaction(holder, wrapper, labelhash(label), data);
}

/** Burns a wrapped name's token, and gives the name back to the registry and, under `.eth`, to the registrar. */
export async function unwrap(
  context: Context,
  input: string,
  options: Pick<WrapOptions, "owner"> = {},
): Promise<Changed> {
  const { wrapper } = ethOf(context);
  const status = await getStatus(context, input);
  const { name } = status;
  assertActive(status);
  assertWrapped(status);
  await assertHolds(context, status);
  assertIntact(status, "cannot-unwrap", "be unwrapped");

  const owner = await receiverOf(context, options.owner ?? status.owner);
  const { label, parent } = splitName(name);
  const call = isRented(context.manifest, name)
    ? wrapper.unwrapETH2LD.populateTransaction(labelhash(label), owner, owner)
    : wrapper.unwrap.populateTransaction(namehash(parent), labelhash(label), owner);
  return { ...(await send(context, call)), name, owner };
}

async function receiverOf(context: Context, account: string): Promise<string> {
  const address = await toAddress(context, account);
  assertCanOwn(context, address);
  return address;
}

/** The wrapper takes the name as an operator of its owner. */
async function wrapFromRegistry(
  context: Context,
  { name, owner }: NameStatus & { owner: string },
  to: string,
): Promise<Receipt> {
  const { registry, manifest } = context;
  const [{ wrapper }, signer] = [ethOf(context), await signerAddress(context)];
  if (adminNames(manifest).includes(name))
    throw new NamesteadError(`${name} is one of the names that the deployment needs, so it is not wrapped.`);
  if (owner !== signer && !(await registry.isApprovedForAll(owner, signer)))
    throw new RevertError(await whoOwns(context, name), "NotNodeOwner");

  if (!(await registry.isApprovedForAll(owner, wrapper))) {
    if (owner !== signer)
      throw new NamesteadError(
        `To wrap ${name}, its owner ${owner} must make the wrapper, ${wrapper.target}, an operator.`,
      );
    await send(context, registry.setApprovalForAll.populateTransaction(wrapper, true));
  }
  return send(context, wrapper.wrap.populateTransaction(dnsEncode(name), to, ZeroAddress));
}
