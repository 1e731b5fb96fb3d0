import { getAddress, type JsonRpcApiProvider, JsonRpcSigner, type Signer } from "ethers";
import { messageOf, NamesteadError, UsageError } from "../errors";
import { parseAddress } from "../names/address";
import type { SigningFlags } from "./flags";
import { environmentKeys, type Key, keystoreKey } from "./key";

const ACCOUNTS_SHOWN = 3;

/** All that decides who signs. */
export interface SignerChoice {
  flags: SigningFlags;
  env: NodeJS.ProcessEnv;
  provider: JsonRpcApiProvider;
  /** An account that only a flag overrules, such as that of a network in Hardhat's configuration. */
  configured?: () => Promise<Signer | undefined>;
  /** The account for when nothing names one. */
  fallback?: () => Signer;
}

/** Who would sign. An address needs no key, so `signer` is called only in order to send. */
interface Account {
  address(): Promise<string>;
  signer(): Promise<Signer>;
}

/** The signer, connected to the provider. It may ask for a password on the terminal. */
export const findSigner = async (choice: SignerChoice): Promise<Signer> => (await choose(choice)).signer();

/** The address that `findSigner` would give. With `--from`, nobody needs to hold its key. */
export const findAddress = async (choice: SignerChoice): Promise<string> => (await choose(choice)).address();

/** A flag wins over the environment, where PRIVATE_KEY wins over KEYSTORE, and that over MNEMONIC. */
async function choose({ flags, env, provider, configured, fallback }: SignerChoice): Promise<Account> {
  const from = flags.from === undefined ? undefined : parseFrom(flags.from);
  const ofKey = (key: Key): Account => ({
    address: key.address,
    signer: async () => (await key.wallet()).connect(provider),
  });
  const ofSigner = (signer: Signer): Account => ({
    address: () => signer.getAddress(),
    signer: async () => signer,
  });

  if (flags.keystore !== undefined) {
    const key = await keystoreKey(flags.keystore, "--keystore", env);
    if (from === undefined || from === (await key.address())) return ofKey(key);
    throw new UsageError(
      `--from is ${from}, but the keystore ${flags.keystore} holds ${await key.address()}. Give only one of the two flags.`,
    );
  }
  if (from !== undefined) return { address: async () => from, signer: () => signerAt(from, provider, env) };
  const own = await configured?.();
  if (own) return ofSigner(own);

  const { value: key } = await environmentKeys(env).next();
  if (key) return ofKey(key);
  if (fallback) return ofSigner(fallback());
  throw new UsageError(
    "PRIVATE_KEY is not set, and nothing else names an account. Give --keystore FILE or --from ADDRESS, or put PRIVATE_KEY, KEYSTORE or MNEMONIC in the environment or in .env.",
  );
}

function parseFrom(text: string): string {
  // Anything with spaces may be a phrase, which the message for a bad address would repeat.
  if (/\S\s+\S/.test(text)) throw new UsageError("Bad --from: give an address, as 0x and 40 hex digits.");
  try {
    return parseAddress(text);
  } catch (error) {
    throw new UsageError(`Bad --from: ${messageOf(error)}`);
  }
}

/** The node's account at `address`, or else a key for that very address. Never another account. */
async function signerAt(
  address: string,
  provider: JsonRpcApiProvider,
  env: NodeJS.ProcessEnv,
): Promise<Signer> {
  const held = await accountsOf(provider);
  if (held?.includes(address)) return new JsonRpcSigner(provider, address);
  for await (const key of environmentKeys(env)) {
    if ((await key.address()) === address) return (await key.wallet()).connect(provider);
  }
  // A signer may refuse to list its accounts, and still sign for them.
  if (!held) return new JsonRpcSigner(provider, address);

  const more = held.length > ACCOUNTS_SHOWN ? ` and ${held.length - ACCOUNTS_SHOWN} more` : "";
  const listed = held.slice(0, ACCOUNTS_SHOWN).join(", ") || "none";
  throw new NamesteadError(
    `The node does not hold the account ${address}: it lists ${listed}${more}. Use the URL of a signer that holds it, such as Clef or Web3Signer, or give its key with --keystore. For a multisig, add --propose FILE.`,
  );
}

/** Undefined when the node does not say. */
async function accountsOf(provider: JsonRpcApiProvider): Promise<string[] | undefined> {
  try {
    const accounts: string[] = await provider.send("eth_accounts", []);
    return accounts.map((account) => getAddress(account.toLowerCase()));
  } catch (error) {
    if (error instanceof NamesteadError) throw error;
    return undefined;
  }
}
