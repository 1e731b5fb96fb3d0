import { decryptKeystoreJson, getAddress, isKeystoreJson, toUtf8Bytes, Wallet } from "ethers";
import { messageOf, NamesteadError, UsageError } from "../errors";
import { readJsonFile } from "../files";
import { askHidden, isInteractive } from "../terminal";

const PROMPTS = 3;

/** A key, a keystore's own text or a phrase of twelve words, given where a path was due. */
const LOOKS_SECRET = /[0-9a-f]{64}|^\s*([a-z]+\s+){11}/i;

/** An encrypted key in the Web3 Secret Storage format, as geth, Clef, `cast wallet` and ethers write it. */
export interface Keystore {
  /** The address that the file states in the clear. `cast wallet` leaves it out. */
  address: string | undefined;
  /** Decrypts the key with `password`, or with one that is asked for on the terminal. */
  unlock(password: string | undefined): Promise<Wallet>;
}

/** Reads the file at `path`, which `setting` named. No error has a cause, since those quote the file. */
export async function readKeystore(path: string, setting: string): Promise<Keystore> {
  const content = await readJsonFile(path).catch((error: unknown) => {
    if (LOOKS_SECRET.test(path)) return undefined;
    throw new UsageError(`${messageOf(error)} ${setting} names one JSON keystore file.`);
  });
  if (content === undefined) {
    throw new UsageError(
      LOOKS_SECRET.test(path)
        ? `${setting} names no file, and looks like a secret itself. Give the path of a JSON keystore.`
        : `There is no keystore at ${JSON.stringify(path)}. Check ${setting}.`,
    );
  }

  const json = JSON.stringify(content);
  if (!isKeystoreJson(json))
    throw new UsageError(`${path} is not a JSON keystore of version 3. Check ${setting}.`);
  const digits = String((content as { address?: unknown }).address).match(/^(?:0x)?([0-9a-f]{40})$/i)?.[1];
  return {
    address: digits && getAddress(digits.toLowerCase()),
    unlock: (password) => unlock(path, json, password),
  };
}

async function unlock(path: string, json: string, password: string | undefined): Promise<Wallet> {
  if (password !== undefined) {
    const wallet = await decrypt(path, json, password);
    if (wallet) return wallet;
    // An empty variable is the password of `geth --dev`'s keystore, but more often a blank line of `.env`.
    if (password !== "")
      throw new UsageError(`Wrong password for the keystore ${path}. Check KEYSTORE_PASSWORD.`);
  }
  if (!isInteractive()) {
    throw new UsageError(
      `The keystore ${path} needs a password. Set KEYSTORE_PASSWORD, or run this on a terminal to be asked.`,
    );
  }

  for (let prompt = 0; prompt < PROMPTS; prompt++) {
    const typed = await askHidden(prompt === 0 ? `Password for ${path}: ` : "Wrong password. Try again: ");
    if (typed === undefined) throw new NamesteadError("No password was given. Nothing was sent.");
    const wallet = await decrypt(path, json, typed);
    if (wallet) return wallet;
  }
  throw new UsageError(`Wrong password for the keystore ${path}, ${PROMPTS} times. Nothing was sent.`);
}

/** Undefined when the password is wrong. */
async function decrypt(path: string, json: string, password: string): Promise<Wallet | undefined> {
  // geth encrypts with a password's bytes as they are, and ethers with those of its NFKC form.
  for (const form of new Set([password, password.normalize("NFKC")])) {
    try {
      return new Wallet((await decryptKeystoreJson(json, toUtf8Bytes(form))).privateKey);
    } catch (error) {
      if ((error as { argument?: string }).argument !== "password")
        throw new NamesteadError(
          `The keystore ${path} is damaged (${messageOf(error)}). Use a backup of it.`,
        );
    }
  }
  return undefined;
}
