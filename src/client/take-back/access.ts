import { getAddress, ZeroAddress } from "ethers";
import { ManagedRegistrar__factory } from "../../chain/contracts";
import { ROLES, readRegistrarAdmin } from "../../chain/managed";
import { RevertError } from "../../chain/reverts";
import { namehash } from "../../names/hash";
import type { Context } from "../context";
import type { Goal } from "./goal";
import { type Link, readLineage } from "./lineage";

/** How the signer gets at a name. */
export interface Access {
  /** From the root down to the name. */
  lineage: Link[];
  target: Link;
  /** The names below the lowest one that the signer has a right over, down to the name. None if that is the name. */
  way: Link[];
  /** The managed registrar at the top of the way, when the right is that of its issuer. */
  registrar?: string;
}

/** Throws, with whom to ask, when the signer has no right over the name nor over any above it. */
export async function findAccess(context: Context, { name, signer }: Goal): Promise<Access> {
  const lineage = await readLineage(context, name);
  const target = lineage.at(-1) as Link;
  const entitled: string[] = [];

  for (const [index, link] of [...lineage.entries()].reverse()) {
    const { owner } = link;
    const access = { lineage, target, way: lineage.slice(index + 1) };
    if (owner === ZeroAddress) continue;
    if (!holdsRegistrar(context, link)) {
      if (owner === signer || (await context.registry.isApprovedForAll(owner, signer))) return access;
      entitled.push(`${getAddress(owner)}, who owns ${link.name || "the root"}`);
      continue;
    }
    const admin = await readRegistrarAdmin(context.rpc, owner);
    if (!admin) continue;
    const role = await ManagedRegistrar__factory.connect(owner, context.rpc).roleOf(signer);
    if (role === ROLES.issuer) return { ...access, registrar: owner };
    entitled.push(`${admin}, the admin of .${link.name}`);
  }
  const advice = entitled.length > 0 ? `Ask ${entitled.join(", or ")}.` : "Nobody does.";
  throw new RevertError(
    `${getAddress(signer)} may not take ${name} back, as it owns neither that name nor one above it. ${advice}`,
    "NotNodeOwner",
  );
}

const holdsRegistrar = ({ manifest }: Context, { node, owner }: Link): boolean =>
  Object.entries(manifest.registrars).some(
    ([name, { address }]) => address.toLowerCase() === owner && namehash(name) === node,
  );
