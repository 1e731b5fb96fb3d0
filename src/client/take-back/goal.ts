import { ZeroAddress } from "ethers";
import { type Manifest, registrarOf } from "../../chain/manifest";
import { NamesteadError } from "../../errors";
import { namehash } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { adminNames } from "../admin-rights";
import { type Context, signerAddress } from "../context";
import { toAddress } from "../resolve";

/** What is to become of a name. Addresses are in lowercase. */
export interface Goal {
  name: string;
  node: string;
  signer: string;
  /** Who gets the name, or zero for nobody. Undefined leaves the name itself alone. */
  heir?: string;
  /** Whether its records and subnames stay. */
  keeps: boolean;
}

export function deletion(context: Context, input: string, beneath: boolean): Promise<Goal> {
  return goalFor(context, input, { heir: beneath ? undefined : ZeroAddress, keeps: false });
}

export async function reclamation(
  context: Context,
  input: string,
  account: string,
  keeps: boolean,
): Promise<Goal> {
  const heir = await toAddress(context, account);
  if (heir === ZeroAddress || heir === context.manifest.contracts.ENSRegistry.address)
    throw new NamesteadError(`${heir} cannot own a name. To leave a name without an owner, delete it.`);
  return goalFor(context, input, { heir: heir.toLowerCase(), keeps });
}

async function goalFor(context: Context, input: string, fate: Pick<Goal, "heir" | "keeps">): Promise<Goal> {
  const name = parseName(input);
  refuseOwnName(context.manifest, name);
  return { ...fate, name, node: namehash(name), signer: (await signerAddress(context)).toLowerCase() };
}

/** Nodes are compared, since a label may be given by its hash. */
function refuseOwnName(manifest: Manifest, name: string): void {
  const node = namehash(name);
  const names = [...Object.keys(manifest.registrars), ...adminNames(manifest), "addr.reverse"];
  const own = names.find((candidate) => namehash(candidate) === node);
  if (own === undefined) return;
  throw new NamesteadError(
    registrarOf(manifest, own)
      ? `${own} holds a registrar, and every name under it would be lost. Name the ones that you mean: "namestead list --under ${own}" shows them.`
      : `${own} is one of the names that the deployment needs, so it is not taken back. To hand it over, use "namestead deploy --owner".`,
  );
}
