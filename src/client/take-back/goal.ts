import { ZeroAddress } from "ethers";
import { type Manifest, registrarOf } from "../../chain/manifest";
import { NamesteadError } from "../../errors";
import { namehash } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { adminNames } from "../admin-rights";
import { type Context, signerAddress } from "../context";
import { assertActive, assertCanOwn } from "../eth/rights";
import { findTerms } from "../eth/status";
import { ETH_NODE, hasEth, isRented } from "../eth/tenure";
import { showTime } from "../eth/units";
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
  assertCanOwn(context, heir);
  return goalFor(context, input, { heir: heir.toLowerCase(), keeps });
}

async function goalFor(context: Context, input: string, fate: Pick<Goal, "heir" | "keeps">): Promise<Goal> {
  const name = parseName(input);
  refuseOwnName(context.manifest, name);
  await refuseRentedName(context, name, fate);
  return { ...fate, name, node: namehash(name), signer: (await signerAddress(context)).toLowerCase() };
}

/** A name under `.eth` is its holder's until it lapses. All that can be taken back is the right to manage it. */
async function refuseRentedName(context: Context, name: string, { heir }: Pick<Goal, "heir">): Promise<void> {
  const status = await findTerms(context, name);
  if (!status) return;
  if (isRented(context.manifest, status.lapsedName ?? "")) assertActive(status);
  if (!isRented(context.manifest, name) || heir === undefined) return;

  const { owner, expiry, wrapped } = status;
  if (heir === ZeroAddress) {
    throw new NamesteadError(
      `${name} is rented until ${showTime(expiry ?? 0)}, and cannot be deleted: it lapses unless it is renewed. Its owner can empty it with "namestead delete ${name} --beneath" and "namestead set ${name} --clear".`,
    );
  }
  if (wrapped || heir !== owner?.toLowerCase()) {
    throw new NamesteadError(
      `${name} is rented by ${owner}, from whom nobody can take it. That account can give it away with "namestead transfer".`,
    );
  }
}

/** Nodes are compared, since a label may be given by its hash. */
function refuseOwnName(manifest: Manifest, name: string): void {
  const node = namehash(name);
  const isEth = hasEth(manifest) && node === ETH_NODE;
  const names = [...Object.keys(manifest.registrars), ...adminNames(manifest), "addr.reverse"];
  const own = isEth ? "eth" : names.find((candidate) => namehash(candidate) === node);
  if (own === undefined) return;
  throw new NamesteadError(
    isEth || registrarOf(manifest, own)
      ? `${own} holds a registrar, and every name under it would be lost. Name the ones that you mean: "namestead list --under ${own}" shows them.`
      : `${own} is one of the names that the deployment needs, so it is not taken back. To hand it over, use "namestead deploy --owner".`,
  );
}
