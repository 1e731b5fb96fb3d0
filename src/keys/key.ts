import { type BaseWallet, Wallet } from "ethers";
import { UsageError } from "../errors";
import { readKeystore } from "./keystore";
import { accountsOfPhrase } from "./mnemonic";

/** How many of a phrase's accounts `--from` can choose among: as many as Hardhat derives. */
const PHRASE_ACCOUNTS = 20;

/** A key that the user holds. */
export interface Key {
  /** Asks for a password only when the address cannot be known without one. */
  address(): Promise<string>;
  wallet(): Promise<BaseWallet>;
}

const keyOf = (wallet: BaseWallet): Key => ({
  address: async () => wallet.address,
  wallet: async () => wallet,
});

/** The wallet for the value of a setting. No message repeats the key. */
export function walletFromKey(key: string, setting = "PRIVATE_KEY"): Wallet {
  try {
    return new Wallet(`0x${key.trim().replace(/^0x/i, "")}`);
  } catch {
    throw new UsageError(`${setting} is not a valid private key: that is 64 hex digits, with or without 0x.`);
  }
}

export async function keystoreKey(path: string, setting: string, env: NodeJS.ProcessEnv): Promise<Key> {
  const keystore = await readKeystore(path, setting);
  let unlocked: Promise<BaseWallet> | undefined;
  const wallet = (): Promise<BaseWallet> => {
    unlocked ??= keystore.unlock(env.KEYSTORE_PASSWORD);
    return unlocked;
  };
  return { address: async () => keystore.address ?? (await wallet()).address, wallet };
}

/** The keys in the environment, the preferred one first. Each is read only when it is reached. */
export async function* environmentKeys(env: NodeJS.ProcessEnv): AsyncGenerator<Key, undefined> {
  if (env.PRIVATE_KEY?.trim()) yield keyOf(walletFromKey(env.PRIVATE_KEY));
  if (env.KEYSTORE) yield await keystoreKey(env.KEYSTORE, "KEYSTORE", env);
  if (env.MNEMONIC?.trim()) {
    const accounts = accountsOfPhrase(env.MNEMONIC);
    for (let index = 0; index < PHRASE_ACCOUNTS; index++) yield keyOf(accounts.deriveChild(index));
  }
}
