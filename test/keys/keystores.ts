import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { encryptKeystoreJsonSync } from "ethers";
import { devAccount } from "../../src/stack/dev-accounts";
import { tempFolder } from "../support/process";

export const PASSWORD = "correct horse";

export function fileWith(content: string, name = "key.json"): string {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** The path of a keystore for a development account, cheap to decrypt. `changes` replace its fields. */
export function keystoreOf(account: number, password: string | Uint8Array = PASSWORD, changes = {}): string {
  const { address, privateKey } = devAccount(account);
  const json = encryptKeystoreJsonSync({ address, privateKey }, password, { scrypt: { N: 16 } });
  return fileWith(JSON.stringify({ ...JSON.parse(json), ...changes }));
}
