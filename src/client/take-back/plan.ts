import { count } from "../../plural";
import type { Context } from "../context";
import { withTerms } from "../eth/listing";
import { findTerms } from "../eth/status";
import { addressOrNull, type ListedName, listChosen, listed, stands } from "../survey/subnames";
import type { Access } from "./access";
import type { Estate } from "./estate";
import type { Goal } from "./goal";
import { findPrimaryNames, type PrimaryName } from "./primary-names";
import { tokenWarnings } from "./tokens";
import { findWarnings } from "./warnings";

/** Describing more subnames than this takes long enough to be mentioned. */
const SLOW_FROM = 500;

export interface TakeBackPlan {
  name: string;
  /** Who owns the name afterwards. */
  owner: string | null;
  /** The names that change, as they are before, parents first. None when there is nothing to do. */
  names: ListedName[];
  /** The accounts that lose their primary names. */
  primaryNames: PrimaryName[];
  /** Sentences on what stays behind, or may come as a surprise. */
  warnings: string[];
}

/** The plan for a name that is already as it should be. */
export function emptyPlan({ name, heir }: Goal, estate: Estate): TakeBackPlan {
  return { name, owner: addressOrNull(heir ?? estate.owner), names: [], primaryNames: [], warnings: [] };
}

export async function describePlan(
  context: Context,
  goal: Goal,
  estate: Estate,
  access: Access,
): Promise<TakeBackPlan> {
  if (estate.subnames.length > SLOW_FROM)
    context.sendOptions.onProgress?.(
      `Looking at ${count(estate.subnames.length, "name")} beneath ${goal.name}`,
    );
  const subnames = await listChosen(
    context,
    new Map([[goal.node, goal.name]]),
    estate.subnames,
    (subname) => stands(subname) || estate.withRecords.has(subname.node),
  );
  const touched = goal.heir === undefined ? subnames : [access.target, ...subnames];
  return {
    ...emptyPlan(goal, estate),
    names: await withTerms(
      context,
      touched.map((entry) => listed(entry.name, entry)),
    ),
    primaryNames: goal.keeps ? [] : await findPrimaryNames(context, touched),
    warnings: [
      ...(await findWarnings(context, goal, estate, access, touched)),
      ...tokenWarnings(goal, await findTerms(context, goal.name)),
    ],
  };
}
