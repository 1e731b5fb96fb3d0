import { getAddress, ZeroAddress } from "ethers";
import { ManagedRegistrar__factory } from "../../chain/contracts";
import { ROLES, readRegistrarAdmin } from "../../chain/managed";
import { RevertError } from "../../chain/reverts";
import { NamesteadError } from "../../errors";
import { namehash } from "../../names/hash";
import type { Context } from "../context";
import { assertActive, holdsToken } from "../eth/rights";
import { readTerms } from "../eth/status";
import { isRented, type NameStatus } from "../eth/tenure";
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
  /** The name or its parent, when the right is that of the holder of its token. */
  token?: NameStatus;
}

/** Throws, with whom to ask, when the signer has no right over the name nor over any above it. */
export async function findAccess(context: Context, goal: Goal): Promise<Access> {
  const { name, signer } = goal;
  const [lineage, terms] = await Promise.all([readLineage(context, name), readTerms(context, [name])]);
  const target = lineage.at(-1) as Link;
  const entitled: string[] = [];

  const top = lineage.findLastIndex((link) => isOutOfReach(context, terms.get(link.name)));

  for (const [index, link] of [...lineage.entries()].slice(Math.max(top, 0)).reverse()) {
    const { owner } = link;
    const access = { lineage, target, way: lineage.slice(index + 1) };
    const token = terms.get(link.name);
    if (token?.state === "lapsed") continue;
    if (token && needsToken(context, goal, token) && (await holdsToken(context, token))) {
      assertActive(token);
      // The wrapper lends no name for the length of a transaction, as the registry does.
      const [between] = goal.heir === undefined ? access.way : access.way.slice(0, -1);
      if (!between) return { ...access, token };
      throw new NamesteadError(
        `${link.name} is wrapped, so its owner reaches only its children. Take ${between.name} back, or ask its owner.`,
      );
    }
    if (token?.wrapped) entitled.push(`${token.owner}, who owns ${link.name}`);
    if (owner === ZeroAddress || token?.wrapped) continue;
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
  const reason =
    top < 0
      ? "it owns neither that name nor one above it"
      : `no owner above ${lineage[top]?.name} has a right over that name`;
  throw new RevertError(
    `${getAddress(signer)} may not take ${name} back, as ${reason}. ${advice}`,
    "NotNodeOwner",
  );
}

/** The root's owner could still write such a name in the registry, but that would break what its holder was promised. */
const isOutOfReach = ({ manifest }: Context, status: NameStatus | undefined): boolean =>
  !!status && (isRented(manifest, status.name) || status.fuses.includes("parent-cannot-control"));

/** The holder of a rented name that is not wrapped needs its token only to take over from its manager. */
const needsToken = ({ manifest }: Context, { name, heir, signer }: Goal, status: NameStatus): boolean =>
  status.wrapped ||
  (status.name === name &&
    isRented(manifest, name) &&
    heir !== undefined &&
    status.manager?.toLowerCase() !== signer);

const holdsRegistrar = ({ manifest }: Context, { node, owner }: Link): boolean =>
  Object.entries(manifest.registrars).some(
    ([name, { address }]) => address.toLowerCase() === owner && namehash(name) === node,
  );
