import { getAddress, ZeroAddress } from "ethers";
import { registrarOf } from "../../chain/manifest";
import { RevertError } from "../../chain/reverts";
import type { Context } from "../context";
import type { Goal } from "./goal";
import { type Link, readLineage } from "./lineage";

/** How the signer gets at a name. */
export interface Access {
  /** From the root down to the name. */
  lineage: Link[];
  target: Link;
  /** The names below the lowest one that the signer may write, down to the name. None if that is the name. */
  way: Link[];
}

/** Throws when the signer has no right over the name, nor over any above it. */
export async function findAccess(context: Context, { name, signer }: Goal): Promise<Access> {
  const lineage = await readLineage(context, name);
  const target = lineage.at(-1) as Link;

  for (const [index, { owner }] of [...lineage.entries()].reverse()) {
    if (owner === ZeroAddress) continue;
    if (owner === signer || (await context.registry.isApprovedForAll(owner, signer)))
      return { lineage, target, way: lineage.slice(index + 1) };
  }
  const owners = lineage
    .filter(({ owner }) => owner !== ZeroAddress)
    .filter(({ owner, name }) => registrarOf(context.manifest, name)?.address.toLowerCase() !== owner)
    .map(({ owner, name }) => `${getAddress(owner)}, who owns ${name || "the root"}`);
  const advice = owners.length > 0 ? `Ask ${owners.reverse().join(", or ")}.` : "Nobody does.";
  throw new RevertError(
    `${getAddress(signer)} may not take ${name} back, as it owns neither that name nor one above it. ${advice}`,
    "NotNodeOwner",
  );
}
