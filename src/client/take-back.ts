import type { Context } from "./context";
import { type Confirming, carryOut, prepare, type TakenBack } from "./take-back/carry-out";
import { deletion, reclamation } from "./take-back/goal";
import type { TakeBackPlan } from "./take-back/plan";

export type { TakeBackPlan, TakenBack };

export interface DeleteOptions extends Confirming {
  /** Deletes only the names beneath it. */
  beneath?: boolean;
}

export interface ReclaimOptions extends Confirming {
  /** Changes the owner alone. Records and subnames stay. */
  keepRecords?: boolean;
}

/**
 * Deletes a name and all beneath it, with their records, whoever owns them. The signer must own the name or one
 * above it, or be an issuer of its registrar. After an interruption, call it again.
 *
 * @example await client.deleteName("alice.test", { confirm: ({ names }) => names.length < 10 });
 */
export async function deleteName(
  context: Context,
  name: string,
  options: DeleteOptions = {},
): Promise<TakenBack> {
  return carryOut(context, await deletion(context, name, options.beneath ?? false), options);
}

/** Gives a name to `owner`, without records or subnames. It needs the same right as `deleteName`. */
export async function reclaimName(
  context: Context,
  name: string,
  owner: string,
  options: ReclaimOptions = {},
): Promise<TakenBack> {
  return carryOut(context, await reclamation(context, name, owner, options.keepRecords ?? false), options);
}

/** What `deleteName` would touch. It sends nothing, and throws if the signer lacks the right. */
export async function planDelete(
  context: Context,
  name: string,
  { beneath = false }: Pick<DeleteOptions, "beneath"> = {},
): Promise<TakeBackPlan> {
  return (await prepare(context, await deletion(context, name, beneath))).plan;
}

/** What `reclaimName` would touch. It sends nothing, and throws if the signer lacks the right. */
export async function planReclaim(
  context: Context,
  name: string,
  owner: string,
  { keepRecords = false }: Pick<ReclaimOptions, "keepRecords"> = {},
): Promise<TakeBackPlan> {
  return (await prepare(context, await reclamation(context, name, owner, keepRecords))).plan;
}
