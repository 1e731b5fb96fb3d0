import { type ManagedRegistrar, ManagedRegistrar__factory } from "../../chain/contracts";
import { readRegistrarAdmin } from "../../chain/managed";
import { type DeployedContract, registrarOf } from "../../chain/manifest";
import { managedRefusals, RevertError } from "../../chain/reverts";
import { NamesteadError } from "../../errors";
import { namehash } from "../../names/hash";
import { parseName } from "../../names/normalize";
import { type Context, signerAddress } from "../context";

export interface Registrar extends DeployedContract {
  tld: string;
  /** Undefined for an open registrar, to which `contract` does not apply. */
  admin?: string;
  contract: ManagedRegistrar;
}

/** The registrar of a name, which may be written as `corp` or `.corp`. */
export async function findRegistrar(context: Context, input: string): Promise<Registrar> {
  const tld = parseName(input.replace(/^\./, ""));
  const entry = registrarOf(context.manifest, tld);
  if (!entry) {
    const others = Object.keys(context.manifest.registrars).map((name) => `.${name}`);
    throw new NamesteadError(
      `.${tld} has no registrar. This deployment has one for ${others.join(" and ")}.`,
    );
  }
  const { address, blockNumber } = entry;
  await assertInOffice(context, tld, address);
  const contract = ManagedRegistrar__factory.connect(address, context.rpc);
  return { tld, address, blockNumber, contract, admin: await readRegistrarAdmin(context.rpc, address) };
}

/** An old copy of the manifest names a registrar that has been replaced. */
export async function assertInOffice({ registry }: Context, tld: string, registrar: string): Promise<void> {
  const holder = await registry.owner(namehash(tld));
  if (holder === registrar) return;
  throw new RevertError(
    `.${tld} is owned by ${holder}, and not by the manifest's registrar. Get the deployment's current manifest, or run "namestead doctor".`,
    "NotNodeOwner",
  );
}

export async function findManaged(context: Context, input: string): Promise<Required<Registrar>> {
  const { admin, ...registrar } = await findRegistrar(context, input);
  if (admin) return { ...registrar, admin };
  throw new NamesteadError(
    `.${registrar.tld} is open to everyone. To choose who registers there, run "namestead deploy --managed ${registrar.tld}".`,
  );
}

/** A managed registrar whose admin is the signer. */
export async function findAdministered(context: Context, input: string): Promise<Required<Registrar>> {
  const [registrar, signer] = await Promise.all([findManaged(context, input), signerAddress(context)]);
  if (registrar.admin === signer) return registrar;
  throw new RevertError(managedRefusals.notAdmin(signer, registrar.admin), "NotRegistrarAdmin");
}
