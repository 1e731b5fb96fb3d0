import { dataLength, keccak256 } from "ethers";
import { isExecutionFailure, NO_RECORD } from "../chain/execution";
import { decodeRevert, explainRevert } from "../chain/reverts";
import { NamesteadError } from "../errors";
import { isMeantAsAddress, nullIfZero, parseAddress } from "../names/address";
import { dnsEncode, namehash } from "../names/hash";
import { parseName } from "../names/normalize";
import type { Context } from "./context";
import { assertNotLapsed, getStatus } from "./eth/status";
import { findLapse, hasEth } from "./eth/tenure";
import { GatewayError } from "./offchain/fetch-answer";
import { callFollowingLookups } from "./offchain/follow-lookups";
import { NO_VALUE, type RecordKey, recordField, resolverAbi } from "./records/fields";

/** The owner of `name`, or null when it is free or has lapsed. Where it has a token, that is the token's holder. */
export async function getOwner(context: Context, name: string): Promise<string | null> {
  if (hasEth(context.manifest)) return (await getStatus(context, name)).owner;
  return nullIfZero(await context.registry.owner(namehash(parseName(name))));
}

/** The resolver that `name` itself points to, or null. */
export async function getResolver({ registry }: Context, name: string): Promise<string | null> {
  return nullIfZero(await registry.resolver(namehash(parseName(name))));
}

/** Several records of `name` in one call. One that is not set is null. */
export async function getRecords(
  context: Context,
  input: string,
  keys: readonly RecordKey[],
): Promise<Partial<Record<RecordKey, string | null>>> {
  const name = parseName(input);
  const fields = keys.map(recordField);
  const answers = await askResolver(
    context,
    name,
    fields.map((field) => field.readCall(namehash(name))),
  );
  const values = fields.map((field, index) => {
    const stored = decodeOr(NO_VALUE, answers[index], field.decode);
    return [keys[index], stored === NO_VALUE ? null : field.format(stored)];
  });
  return Object.fromEntries(values);
}

/** One record of `name`, or null. */
export async function getRecord(context: Context, name: string, key: RecordKey): Promise<string | null> {
  return (await getRecords(context, name, [key]))[key] ?? null;
}

/** The address that `name` resolves to, or null. */
export const getAddress = (context: Context, name: string): Promise<string | null> =>
  getRecord(context, name, "address");

/** The record set of `dnsName` and `type` (1 for A) in the zone `name`, in wire format, or null. */
export async function getDnsRecords(
  context: Context,
  input: string,
  dnsName: string,
  type: number,
): Promise<string | null> {
  const name = parseName(input);
  const nameHash = keccak256(dnsEncode(dnsName.replace(/\.$/, "")));
  const [answer] = await askResolver(context, name, [
    resolverAbi.encodeFunctionData("dnsRecord", [namehash(name), nameHash, type]),
  ]);
  const set = decodeOr(NO_VALUE, answer, (data) =>
    String(resolverAbi.decodeFunctionResult("dnsRecord", data)[0]),
  );
  return set === NO_VALUE ? null : set;
}

/** The checksummed address of an account that is given by its address or by a name. */
export async function toAddress(context: Context, account: string): Promise<string> {
  if (isMeantAsAddress(account)) return parseAddress(account);
  const address = await getAddress(context, account);
  if (address) return address;
  await assertNotLapsed(context, parseName(account));
  throw new NamesteadError(`${parseName(account)} does not resolve to an address.`);
}

/** The answer to each call, or undefined where the resolver has none. */
async function askResolver(
  context: Context,
  name: string,
  calls: string[],
): Promise<Array<string | undefined>> {
  const { universalResolver } = context;
  if (await findLapse(context, name)) return [];
  try {
    const call = await universalResolver.resolve.populateTransaction(
      dnsEncode(name),
      resolverAbi.encodeFunctionData("multicall", [calls]),
    );
    const [result] = universalResolver.interface.decodeFunctionResult(
      "resolve",
      await callFollowingLookups(context, call),
    );
    const answers = resolverAbi.decodeFunctionResult("multicall", result)[0] as string[];
    // Error data is a selector longer than whole words.
    return answers.map((answer) => (dataLength(answer) % 32 === 0 ? answer : undefined));
  } catch (error) {
    if (error instanceof GatewayError && error.status === 404) return [];
    if (error instanceof GatewayError)
      throw new GatewayError(`Cannot resolve ${name}. ${error.message}`, error.status);
    const revert = decodeRevert(error)?.name;
    if (revert && NO_RECORD.includes(revert)) return [];
    if (revert || calls.length === 1 || !isExecutionFailure(error)) throw explainRevert(error) ?? error;
  }

  // In the first release's UniversalResolver, a resolver that spends all gas to refuse one call fails them all.
  const answers: Array<string | undefined> = [];
  for (const call of calls) answers.push((await askResolver(context, name, [call]))[0]);
  return answers;
}

/** A name may point to any contract, which may answer anything. */
function decodeOr(fallback: string, answer: string | undefined, decode: (answer: string) => string): string {
  try {
    return answer === undefined ? fallback : decode(answer);
  } catch {
    return fallback;
  }
}
