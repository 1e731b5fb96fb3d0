// Names that are rented or wrapped. Taking back works in the registry, so these are first brought out to it.
import { ZeroAddress } from "ethers";
import { NamesteadError } from "../../errors";
import { isHashedLabel, splitName } from "../../names/hash";
import type { Context } from "../context";
import { assertIntact, ethOf } from "../eth/rights";
import { readTerms } from "../eth/status";
import type { NameStatus } from "../eth/tenure";
import type { Subnode } from "../survey/assigned-nodes";
import { listChosen } from "../survey/subnames";
import type { Access } from "./access";
import type { Estate } from "./estate";
import type { Goal } from "./goal";
import type { Step } from "./stages";

const TAKE = { gas: 200_000, bytes: 512 };
const UNWRAP = { gas: 70_000, bytes: 128 };

type Child = Subnode & { name: string; owner: string };

/** Makes the signer the registry's owner of the name or, when only what is beneath it goes, of its children. */
export async function releasing(
  context: Context,
  goal: Goal,
  estate: Estate,
  access: Access,
): Promise<Step[]> {
  const { token, target } = access;
  if (!token) return [];
  if (!token.wrapped) {
    const { registrar } = ethOf(context);
    const data = (): string =>
      registrar.interface.encodeFunctionData("reclaim", [target.labelhash, goal.signer]);
    return [{ to: await registrar.getAddress(), calls: [{ ...UNWRAP, data }], oneByOne: true }];
  }
  const children =
    goal.heir === undefined
      ? await listChosen(
          context,
          new Map([[goal.node, goal.name]]),
          estate.subnames,
          ({ level }) => level === 0,
        )
      : [target];
  const due = children.filter(({ owner }) => owner !== goal.signer);
  const terms = await readTerms(
    context,
    due.map(({ name }) => name),
  );
  const taken = due.filter((child) => mustBeTaken(goal, token, child, terms.get(child.name)));

  const { wrapper } = ethOf(context);
  const [to, abi] = [await wrapper.getAddress(), wrapper.interface];
  const takings = taken.map(({ name, parent }) => ({
    ...TAKE,
    name,
    data: () => abi.encodeFunctionData("setSubnodeOwner", [parent, splitName(name).label, goal.signer, 0, 0]),
  }));
  const unwrappings = due.map(({ name, parent, labelhash }) => ({
    ...UNWRAP,
    name,
    data: () => abi.encodeFunctionData("unwrap", [parent, labelhash, goal.signer]),
  }));
  return [takings, unwrappings].map((calls) => ({ to, calls, oneByOne: true }));
}

/** Whether the signer, who can use `token`, needs its help to unwrap `child`. Throws when a fuse stands in the way. */
function mustBeTaken({ signer }: Goal, token: NameStatus, { name }: Child, status?: NameStatus): boolean {
  if (status?.wrapped && (name === token.name || status.owner?.toLowerCase() === signer)) {
    assertIntact(status, "cannot-unwrap", "be deleted or reclaimed");
    return false;
  }
  if (status) assertIntact(status, "parent-cannot-control", "be taken from its owner");
  // To the wrapper, a child that it does not hold is a new one.
  if (!status?.wrapped) assertIntact(token, "cannot-create-subdomain", `take ${name}`);
  if (!isHashedLabel(splitName(name).label)) return true;
  throw new NamesteadError(
    `The wrapper reaches ${name} only by its label, which is unknown. Unwrap ${token.name} first.`,
  );
}

/** What becomes of the name's own token. */
export function tokenWarnings({ name, heir }: Goal, status: NameStatus | undefined): string[] {
  if (heir === undefined || !status) return [];
  if (heir !== ZeroAddress)
    return status.wrapped ? [`${name} is unwrapped on the way. Its new owner can wrap it again.`] : [];
  return status.fuses.includes("parent-cannot-control")
    ? [`Its parent cannot control ${name}, so nobody can register it again until its fuses expire.`]
    : [];
}
