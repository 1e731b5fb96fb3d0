import { ManagedRegistrar__factory } from "../../chain/contracts";
import { ROLES, readRegistrarAdmin } from "../../chain/managed";
import { registrarOf } from "../../chain/manifest";
import { managedRefusals } from "../../chain/reverts";
import { lazily } from "../../lazily";
import { labelhash, splitName } from "../../names/hash";
import type { Context } from "../context";
import { readMany } from "../survey/read-many";

const managed = lazily({ abi: () => ManagedRegistrar__factory.createInterface() });

/** Those of `names`, which are children of `tld`, that its registrar would refuse to `account`, each with the reason. */
export async function foreseeRefusals(
  context: Context,
  tld: string,
  names: readonly string[],
  account: string,
): Promise<Map<string, string>> {
  const address = registrarOf(context.manifest, tld)?.address;
  const admin = address && (await readRegistrarAdmin(context.rpc, address));
  if (!admin) return new Map();

  const role = await ManagedRegistrar__factory.connect(address, context.rpc).roleOf(account);
  if (role === ROLES.none)
    return new Map(names.map((name) => [name, managedRefusals.notMember(account, admin, name)]));
  const reserved = role === ROLES.member ? await findReserved(context, address, names) : [];
  return new Map(reserved.map((name) => [name, managedRefusals.reserved(name, admin)]));
}

/** Those of `names` that the managed registrar at `to` has reserved. */
export async function findReserved(
  context: Context,
  to: string,
  names: readonly string[],
): Promise<string[]> {
  const answers = await readMany(
    context,
    names.map((name) => ({
      to,
      data: managed.abi.encodeFunctionData("reserved", [labelhash(splitName(name).label)]),
    })),
  );
  return names.filter((_, index) => Number(answers[index]) === 1);
}
