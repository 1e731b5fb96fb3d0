import { getBytes, id, toUtf8Bytes, zeroPadValue } from "ethers";
import { readLogs } from "../chain/logs";
import type { Receipt } from "../chain/send/receipts";
import { firstText, lossyText } from "../names/text";
import { type Context, send, signerAddress } from "./context";
import { toAddress } from "./resolve";

/** A key's name, or the hash of a key whose name is unknown. */
export type Key = string | { hash: string };

/** Text is stored as UTF-8. An empty value deletes. */
export type Value = string | Uint8Array;

export interface Entry {
  key: string;
  /** Null when no write has announced it. */
  name: string | null;
  value: Uint8Array;
}

export interface MintAccess {
  canWrite: boolean;
  canDelete: boolean;
}

interface WriteOptions {
  /** Whose key it is, when a mint writes. The zero address holds the globals. The default is the signer. */
  account?: string;
}

const READ_BATCH = 100;

const hashOf = (key: Key): string => (typeof key === "string" ? id(key) : key.hash);
const bytesOf = (value: Value): Uint8Array => (typeof value === "string" ? toUtf8Bytes(value) : value);
const accountOf = (context: Context, { account }: WriteOptions): Promise<string> =>
  account === undefined ? signerAddress(context) : toAddress(context, account);

/** The value under `key` of `account`, or null. */
export async function get(context: Context, account: string, key: Key): Promise<Uint8Array | null> {
  return (await getMany(context, account, [key]))[0] ?? null;
}

/** As `get`, as text. */
export async function getText(context: Context, account: string, key: Key): Promise<string | null> {
  const value = await get(context, account, key);
  return value && lossyText(value);
}

export async function getMany(
  context: Context,
  account: string,
  keys: readonly Key[],
): Promise<Array<Uint8Array | null>> {
  const address = await toAddress(context, account);
  const values: string[] = [];
  for (let start = 0; start < keys.length; start += READ_BATCH) {
    values.push(
      ...(await context.ansible.getMany(address, keys.slice(start, start + READ_BATCH).map(hashOf))),
    );
  }
  return values.map((value) => (value === "0x" ? null : getBytes(value)));
}

/** Every key of `account` that holds a value, found in the chain's logs. */
export async function list(context: Context, account: string): Promise<Entry[]> {
  const { address, blockNumber: fromBlock } = context.manifest.contracts.Ansible;
  const topicOf = (event: "ValueSet" | "KeyNamed"): string =>
    context.ansible.interface.getEvent(event).topicHash;
  const owner = zeroPadValue(await toAddress(context, account), 32);

  const writes = await readLogs(context.rpc, { address, fromBlock, topics: [topicOf("ValueSet"), owner] });
  const keys = [...new Set(writes.map(({ data }) => data.slice(0, 66)))];
  const values = await getMany(
    context,
    account,
    keys.map((hash) => ({ hash })),
  );

  const names = new Map<string | undefined, string | undefined>();
  for (let start = 0; start < keys.length; start += READ_BATCH) {
    const topics = [topicOf("KeyNamed"), keys.slice(start, start + READ_BATCH)];
    for (const log of await readLogs(context.rpc, { address, fromBlock, topics })) {
      names.set(log.topics[1], firstText(log.data));
    }
  }
  return keys.flatMap((key, index) => {
    const value = values[index];
    return value ? [{ key, name: names.get(key) ?? null, value }] : [];
  });
}

export async function set(
  context: Context,
  key: Key,
  value: Value,
  options: WriteOptions = {},
): Promise<Receipt> {
  const { setNamed, set: setByHash } = context.ansible;
  const account = await accountOf(context, options);
  return send(
    context,
    typeof key === "string"
      ? setNamed.populateTransaction(account, key, bytesOf(value))
      : setByHash.populateTransaction(account, key.hash, bytesOf(value)),
  );
}

/** Writes several keys, all or none. */
export async function setMany(
  context: Context,
  entries: Record<string, Value>,
  options: WriteOptions = {},
): Promise<Receipt> {
  const account = await accountOf(context, options);
  return send(
    context,
    context.ansible.setManyNamed.populateTransaction(
      account,
      Object.keys(entries),
      Object.values(entries).map(bytesOf),
    ),
  );
}

export async function remove(context: Context, key: Key, options: WriteOptions = {}): Promise<Receipt> {
  return send(
    context,
    context.ansible.remove.populateTransaction(await accountOf(context, options), hashOf(key)),
  );
}

/** What `account` lets `mint` do to its keys, or its default when no mint is given. */
export async function getAccess(
  context: Context,
  account: string,
  mint?: string,
): Promise<MintAccess & { isOverride: boolean }> {
  const address = await toAddress(context, account);
  const [canWrite, canDelete, isOverride = false]: [boolean, boolean, boolean?] =
    mint === undefined
      ? await context.ansible.defaultMintAccess(address)
      : await context.ansible.mintAccess(address, await toAddress(context, mint));
  return { canWrite, canDelete, isOverride };
}

/** Chooses what `mint` may do to the signer's keys, or the default when no mint is given. */
export async function setAccess(
  context: Context,
  { canWrite, canDelete }: MintAccess,
  mint?: string,
): Promise<Receipt> {
  const { setDefaultMintAccess, setMintAccess } = context.ansible;
  if (mint === undefined) return send(context, setDefaultMintAccess.populateTransaction(canWrite, canDelete));
  return send(
    context,
    setMintAccess.populateTransaction(await toAddress(context, mint), canWrite, canDelete),
  );
}

/** Lets the signer's default apply to `mint` again. */
export async function clearAccess(context: Context, mint: string): Promise<Receipt> {
  return send(context, context.ansible.clearMintAccess.populateTransaction(await toAddress(context, mint)));
}
