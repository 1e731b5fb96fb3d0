import { readFile } from "node:fs/promises";
import type { Manifest } from "../../src/chain/manifest";
import { messageOf, NamesteadError, UsageError } from "../../src/errors";
import { replaceFile } from "../../src/files";
import { checkOptions, type DeployOptions } from "../options";
import { GenesisFile } from "./file";
import { deriveState } from "./state";

export interface GenesisOptions
  extends Omit<DeployOptions, "deployment" | "maxFeePerGas" | "confirmOwner" | "upgrade" | "prepare"> {
  /** Who has every admin right from the first block. It need not have a key, as a multisig has none. */
  owner: string;
  /** The file to write. It may be the one that is read. */
  out: string;
}

/**
 * Adds ENS to a genesis file of geth or Besu, or to a chainspec of Nethermind, and says where the
 * contracts are. On the chain that starts from `out`, `deployNamestead` gives the manifest.
 *
 * @example await writeGenesis("genesis.json", { owner, out: "genesis-ens.json" });
 */
export async function writeGenesis(
  path: string,
  { out, ...input }: GenesisOptions,
): Promise<Pick<Manifest, "contracts" | "registrars">> {
  const { owner, ...options } = checkOptions(input);
  if (!owner) throw new UsageError("Name the account that gets every admin right, with --owner.");
  const content = await readFile(path).catch((cause: unknown) => {
    throw new NamesteadError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  });
  const file = new GenesisFile(content, path);

  const { accounts, manifest } = await deriveState(file, { ...options, owner });
  await replaceFile(out, file.with(accounts));
  return { contracts: manifest.contracts, registrars: manifest.registrars };
}
