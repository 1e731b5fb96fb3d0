import { rm } from "node:fs/promises";
import { join } from "node:path";
import { id } from "ethers";
import type { SecretStore } from "../client/eth/secrets";
import { readJsonFile, replaceFile } from "../files";

const OWNER_ONLY = 0o600;

/** A file for each registration that is under way, so that commands can run side by side. */
export function secretFiles(folder: string): SecretStore {
  const pathOf = (key: string): string => join(folder, `${id(key).slice(2, 34)}.json`);
  return {
    getItem: async (key) => ((await readJsonFile(pathOf(key))) as { secret?: string } | undefined)?.secret,
    setItem: (key, secret) => replaceFile(pathOf(key), `${JSON.stringify({ key, secret })}\n`, OWNER_ONLY),
    removeItem: (key) => rm(pathOf(key), { force: true }),
  };
}
