import { ZeroAddress } from "ethers";
import { connectEth, type EthContracts } from "../../chain/eth";
import { RevertError } from "../../chain/reverts";
import { NamesteadError } from "../../errors";
import { labelhash, splitName } from "../../names/hash";
import { type Context, signerAddress } from "../context";
import type { Fuse } from "./fuse-names";
import { fuseSentence, graceSentence, lapseSentence } from "./sentences";
import { findTerms } from "./status";
import type { NameStatus } from "./tenure";

/** Asks the wrapper for the latest expiry that a child can have, which is its parent's. */
export const AS_LONG_AS_PARENT = 2n ** 64n - 1n;

export function ethOf({ manifest, rpc }: Context): EthContracts {
  const contracts = connectEth(manifest, rpc);
  if (contracts) return contracts;
  throw new NamesteadError(
    'In this deployment no name expires or can be wrapped. The root\'s owner can add that with "namestead deploy --eth".',
  );
}

/** Throws for a name that is free, has lapsed, or is in its grace period, in which its token is frozen. */
export function assertActive(status: NameStatus): asserts status is NameStatus & { owner: string } {
  if (status.state === "lapsed") throw new NamesteadError(lapseSentence(status));
  if (status.state === "grace") throw new NamesteadError(graceSentence(status));
  if (!status.owner) throw new NamesteadError(`${status.name} is not registered.`);
}

export function assertWrapped({ name, wrapped }: NameStatus): void {
  if (!wrapped)
    throw new NamesteadError(`${name} is not wrapped. Its owner can wrap it with "namestead wrap ${name}".`);
}

export function assertIntact({ name, fuses }: NameStatus, fuse: Fuse, what: string): void {
  if (fuses.includes(fuse)) throw new RevertError(fuseSentence(name, fuse, what), "OperationProhibited");
}

/** Whether the signer holds the token of a wrapped or rented name, or has been approved to act for its holder. */
export async function holdsToken(context: Context, { name, owner, wrapped }: NameStatus): Promise<boolean> {
  const [{ wrapper, registrar }, signer] = [ethOf(context), await signerAddress(context)];
  if (owner === signer) return true;
  if (wrapped) return wrapper.isApprovedForAll(owner ?? ZeroAddress, signer);
  if (await registrar.isApprovedForAll(owner ?? ZeroAddress, signer)) return true;
  return (await registrar.getApproved(labelhash(splitName(name).label))) === signer;
}

/** Throws unless the signer can use the token of a wrapped or rented name now. Returns its holder. */
export async function assertHolds(context: Context, status: NameStatus): Promise<string> {
  assertActive(status);
  if (await holdsToken(context, status)) return status.owner;
  const signer = await signerAddress(context);
  const what = status.manager === signer ? "manages only its records and subnames" : "may not change it";
  throw new RevertError(`${status.name} is owned by ${status.owner}, and ${signer} ${what}.`, "NotNodeOwner");
}

/** Throws when `name` is wrapped and the signer cannot change its resolver. Returns whether it is wrapped. */
export async function assertMayPoint(context: Context, name: string): Promise<boolean> {
  const terms = await findTerms(context, name);
  if (!terms?.wrapped) return false;
  await assertHolds(context, terms);
  assertIntact(terms, "cannot-set-resolver", "be given another resolver");
  return true;
}

/** Throws for an account in whose hands a name would be lost. */
export function assertCanOwn({ manifest }: Context, account: string): void {
  if (account === ZeroAddress) throw new NamesteadError("The zero address cannot own a name.");
  if (account === manifest.contracts.NameWrapper?.address)
    throw new NamesteadError(
      `${account} is the name wrapper, where the name would be lost. Use "namestead wrap".`,
    );
}
