import type { Receipt } from "../../chain/send/receipts";
import { NamesteadError, UsageError } from "../../errors";
import { labelhash, namehash, splitName } from "../../names/hash";
import { type Context, send } from "../context";
import { FUSES, fusesIn, HOLDER_FUSES, parseFuses } from "./fuse-names";
import { AS_LONG_AS_PARENT, assertActive, assertHolds, assertIntact, assertWrapped, ethOf } from "./rights";
import { getStatus } from "./status";

const EMANCIPATED = FUSES["parent-cannot-control"];
const LOCKED = FUSES["cannot-unwrap"];

/**
 * Burns fuses of a wrapped name, which holds until the name lapses. Its parent's owner does so up to and
 * including parent-cannot-control, and its own holder after that. No fuse is burned that is not asked for.
 */
export async function burnFuses(
  context: Context,
  input: string,
  fuses: readonly string[],
): Promise<Receipt & { name: string; fuses: string[] }> {
  const { wrapper } = ethOf(context);
  const [asked, status] = [parseFuses(fuses), await getStatus(context, input)];
  const { name } = status;
  if (asked === 0) throw new UsageError("Name at least one fuse to burn.");
  assertActive(status);
  assertWrapped(status);
  const burned = Number((await wrapper.getData(namehash(name))).fuses);
  const due = asked & ~burned;
  if (due === 0) throw new NamesteadError(`${name} already has ${fusesIn(asked).join(" and ")} burned.`);

  const result = { name, fuses: fusesIn(burned | due) };
  if (burned & EMANCIPATED) {
    await assertHolds(context, status);
    assertIntact(status, "cannot-burn-fuses", "have more fuses burned");
    assertHolderCanBurn(name, burned, due);
    return { ...(await send(context, wrapper.setFuses.populateTransaction(namehash(name), due))), ...result };
  }

  const { label, parent } = splitName(name);
  assertLockedFirst(name, burned | due);
  // A top-level name has no parent in the wrapper, so its own holder stands in.
  const above = parent === "" ? status : await getStatus(context, parent);
  if (parent !== "" && !above.fuses.includes("cannot-unwrap")) {
    throw new NamesteadError(
      `No fuse of ${name} can be burned until ${parent} is wrapped and has cannot-unwrap burned: its owner could still take ${name} in the registry.`,
    );
  }
  await assertHolds(context, above);
  const call = wrapper.setChildFuses.populateTransaction(
    namehash(parent),
    labelhash(label),
    due,
    AS_LONG_AS_PARENT,
  );
  return { ...(await send(context, call)), ...result };
}

/** Throws unless the holder of a name that its parent cannot control may add `due` to `burned`. */
export function assertHolderCanBurn(name: string, burned: number, due: number): void {
  const [parents] = fusesIn(due & ~HOLDER_FUSES);
  if (parents)
    throw new NamesteadError(`${parents} is the parent's to burn, and the parent cannot control ${name}.`);
  assertLockedFirst(name, burned | due);
}

function assertLockedFirst(name: string, fuses: number): void {
  const missing = fusesIn((EMANCIPATED | LOCKED) & ~fuses);
  const [first] = fusesIn(fuses & HOLDER_FUSES);
  if (!first || missing.length === 0) return;
  throw new NamesteadError(
    `${first} could be undone for ${name} without ${missing.join(" and ")}. Burn them together.`,
  );
}
