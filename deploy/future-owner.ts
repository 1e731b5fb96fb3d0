import { isExposed } from "../src/chain/public-keys";
import { readCode, readNonce } from "../src/chain/rpc";
import { NamesteadError } from "../src/errors";
import { ROOT_NODE } from "../src/names/hash";
import { count } from "../src/plural";
import type { DeployOptions } from "./options";
import { ownerOf } from "./preflight";
import type { Context } from "./step";

/** Says who will own the deployment, before anything is sent. A handover to a mistyped address loses the root. */
export async function reviewOwner(context: Context, confirm: DeployOptions["confirmOwner"]): Promise<void> {
  const { rpc, manifest, deployer, log } = context;
  const present = manifest.contracts.ENSRegistry ? await ownerOf(context, ROOT_NODE) : deployer;
  const owner = context.owner ?? present;

  if (await isExposed(rpc, manifest.chainId, owner)) {
    log(
      `Warning: ${owner} is a development account whose key is public, and chain ${manifest.chainId} is not a development chain. Anyone who reaches it could take every name. Give --owner an account of your own.`,
    );
  }
  if (owner === present) return;

  log(`The root and every admin right will go to ${owner}, ${await describe(context, owner)}.`);
  if (confirm && !(await confirm(owner)))
    throw new NamesteadError("The handover was not confirmed. Nothing was sent.");
}

async function describe({ rpc }: Context, account: string): Promise<string> {
  if ((await readCode(rpc, account)) !== "0x") return "a contract";
  const sent = await readNonce(rpc, account, "latest");
  return sent === 0
    ? "which is no contract, and has never sent a transaction on this chain"
    : `an account that has sent ${count(sent, "transaction")}`;
}
