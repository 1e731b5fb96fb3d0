import { type BytesLike, ZeroAddress } from "ethers";
import {
  type DefaultReverseRegistrar,
  PublicResolver__factory,
  type ReverseRegistrar,
} from "../chain/contracts";
import { readCode } from "../chain/rpc";
import type { Receipt } from "../chain/send/receipts";
import { NamesteadError } from "../errors";
import { COIN_TYPE_DEFAULT, COIN_TYPE_ETH } from "../names/coin-types";
import { namehash } from "../names/hash";
import { normalizeName, parseName } from "../names/normalize";
import { type Context, send, sendAsOwner, signerAddress } from "./context";
import { assertCanOwn, assertMayPoint, ethOf } from "./eth/rights";
import { assertNotLapsed, findTerms } from "./eth/status";
import { isRented } from "./eth/tenure";
import { transferToken } from "./eth/transfer";
import { coinTypeIn, type PrimaryNameOptions } from "./primary-name";
import { getRecordResolver } from "./record-resolver";
import { parseRecords, type Records } from "./records/fields";
import { getRecords, toAddress } from "./resolve";

/** Gives `name` to another account, with its token if it has one. Its records and subnames stay. */
export async function transfer(context: Context, input: string, to: string): Promise<Receipt> {
  const name = parseName(input);
  const owner = await toAddress(context, to);
  assertCanOwn(context, owner);
  const terms = await findTerms(context, name);
  if (terms && (terms.wrapped || isRented(context.manifest, name)))
    return transferToken(context, terms, owner);
  return sendAsOwner(context, name, context.registry.setOwner.populateTransaction(namehash(name), owner));
}

/** Writes records of `name`, all or none. With `clear`, every other record is deleted. */
export async function setRecords(
  context: Context,
  input: string,
  records: Records,
  { clear = false }: { clear?: boolean } = {},
): Promise<Receipt> {
  const name = parseName(input);
  const calls = parseRecords(records).map(({ field, stored }) => field.writeCall(namehash(name), stored));
  return context.inTurn(name, () => writeToResolver(context, name, calls, clear));
}

/** Stores DNS records, given in wire format, in the zone `name`. A record with no data deletes its set. */
export async function setDnsRecords(context: Context, input: string, records: BytesLike): Promise<Receipt> {
  const name = parseName(input);
  const call = context.resolver.interface.encodeFunctionData("setDNSRecords", [namehash(name), records]);
  return context.inTurn(name, () => writeToResolver(context, name, [call], false));
}

/** Points `name` to another resolver, or to none. */
export async function setResolver(
  context: Context,
  input: string,
  resolver: string | null,
): Promise<Receipt> {
  const name = parseName(input);
  const address = resolver === null ? ZeroAddress : await toAddress(context, resolver);
  if (address !== ZeroAddress) await assertIsContract(context, address);
  const { setResolver: write } = (await assertMayPoint(context, name))
    ? ethOf(context).wrapper
    : context.registry;
  return sendAsOwner(context, name, write.populateTransaction(namehash(name), address));
}

/**
 * Makes `name`, which must resolve to the signer, the signer's primary name. Null removes it. With the coin type
 * `default`, it counts on every EVM chain where the signer claims no other.
 */
export async function setPrimaryName(
  context: Context,
  input: string | null,
  options: PrimaryNameOptions = {},
): Promise<Receipt> {
  const name = input === null ? "" : normalizeName(input);
  const coinType = coinTypeIn(options);
  const registrar = reverseRegistrarFor(context, coinType);
  if (name) {
    const [signer, records] = await Promise.all([
      signerAddress(context),
      getRecords(context, name, ["address", `coin.${coinType}`]),
    ]);
    // A default name is of use once it resolves back here, or by its default address.
    if (!Object.values(records).includes(signer)) {
      await assertNotLapsed(context, name);
      throw new NamesteadError(
        `${name} resolves to ${records.address ?? "no address"}, so it cannot be the primary name of ${signer}.`,
      );
    }
  }
  return send(context, registrar.setName.populateTransaction(name));
}

function reverseRegistrarFor(context: Context, coinType: bigint): ReverseRegistrar | DefaultReverseRegistrar {
  if (coinType === COIN_TYPE_ETH) return context.reverseRegistrar;
  if (coinType !== COIN_TYPE_DEFAULT) {
    throw new NamesteadError(
      `The primary names of coin ${coinType} are set on its own chain. Here you can set this chain's, and the default one for every EVM chain.`,
    );
  }
  if (context.defaultReverseRegistrar) return context.defaultReverseRegistrar;
  throw new NamesteadError(
    'This deployment is older than default primary names. The root\'s owner can add them with "namestead deploy --upgrade".',
  );
}

/**
 * A name without a resolver gets the PublicResolver, cleared of what an earlier owner left there.
 * Writes to one name must take turns, or each would clear what the other wrote.
 */
async function writeToResolver(
  context: Context,
  name: string,
  calls: string[],
  clear: boolean,
): Promise<Receipt> {
  const node = namehash(name);
  const current = await getRecordResolver(context, name);
  if (current) await assertIsContract(context, current);
  else await assertMayPoint(context, name);

  const resolver = current ? PublicResolver__factory.connect(current) : context.resolver;
  const clearing = clear || !current ? [resolver.interface.encodeFunctionData("clearRecords", [node])] : [];
  const receipt = await sendAsOwner(
    context,
    name,
    resolver.multicall.populateTransaction([...clearing, ...calls]),
  );
  return current ? receipt : setResolver(context, name, context.manifest.contracts.PublicResolver.address);
}

/** A call to an address without code succeeds and does nothing. */
async function assertIsContract({ rpc }: Context, resolver: string): Promise<void> {
  if ((await readCode(rpc, resolver)) === "0x")
    throw new NamesteadError(`The resolver ${resolver} is not a contract.`);
}
