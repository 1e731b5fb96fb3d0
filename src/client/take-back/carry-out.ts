import { ZeroAddress } from "ethers";
import { readLimits } from "../../chain/send/batches";
import { awaitEarlierRun } from "../../chain/send/earlier-run";
import { type Sent, sendStages } from "../../chain/send/pipeline";
import { NamesteadError } from "../../errors";
import type { Context } from "../context";
import { readAssignments } from "../survey/assigned-nodes";
import { stands } from "../survey/subnames";
import { type Access, findAccess } from "./access";
import { type Estate, isEmpty, meetsGoal, readEstate } from "./estate";
import type { Goal } from "./goal";
import { describePlan, emptyPlan, type TakeBackPlan } from "./plan";
import { type Step, toStages } from "./stages";
import { emptying, handingOver, seizing } from "./steps";
import { releasing } from "./tokens";

/** The owner of a subname can add to it until it is taken, so one round may not be enough. */
const MAX_ROUNDS = 4;

export type TakenBack = TakeBackPlan & Sent;

export interface Confirming {
  /** Is shown the plan before anything is sent. If it answers false, the call throws. */
  confirm?(plan: TakeBackPlan): boolean | Promise<boolean>;
}

export async function prepare(context: Context, goal: Goal): Promise<{ plan: TakeBackPlan; estate: Estate }> {
  const estate = await readEstate(context, goal);
  // A name that is gone may be the end of an earlier run. One that never was is a typo.
  if (!stands(estate) && isEmpty(estate) && (await readAssignments(context, goal.name)).length === 0)
    throw new NamesteadError(`${goal.name} has never been registered. Check its spelling.`);
  if (meetsGoal(context, estate, goal)) return { plan: emptyPlan(goal, estate), estate };
  const access = await findAccess(context, goal);
  // For what the fuses refuse.
  await releasing(context, goal, estate, access);
  return { plan: await describePlan(context, goal, estate, access), estate };
}

export async function carryOut(context: Context, goal: Goal, { confirm }: Confirming): Promise<TakenBack> {
  const { sendOptions } = context;
  const sender = await context.sender();
  await awaitEarlierRun(sender, sendOptions);

  const { plan, estate } = await prepare(context, goal);
  const result = { ...plan, transactions: 0, gasUsed: 0 };
  if (plan.names.length === 0) return result;
  if (confirm && !(await confirm(plan))) throw new NamesteadError("Cancelled. Nothing was sent.");

  const limits = await readLimits(sender);
  const run = async (steps: Step[]): Promise<void> => {
    const sent = await sendStages(sender, toStages(steps, limits), limits, sendOptions);
    result.transactions += sent.transactions;
    result.gasUsed += sent.gasUsed;
  };
  // The way is read again, as the answer may have taken a while, and a borrowed name goes back to who has it now.
  if (goal.keeps) {
    const access = await gainAccess(context, goal, estate, run);
    await run(seizing(context, goal, access, { ...access.target, owner: goal.heir ?? ZeroAddress }));
  } else {
    const rounds = await empty(context, goal, estate, run);
    if (rounds > 1) result.warnings.push(`What was added to ${goal.name} meanwhile was removed too.`);
    await run(handingOver(context, goal));
  }

  if (meetsGoal(context, await readEstate(context, goal), goal)) return result;
  throw new NamesteadError(
    `${goal.name} was taken back, but it or a name beneath it has been changed since. See "namestead history ${goal.name}" and "namestead list --under ${goal.name}".`,
  );
}

type Run = (steps: Step[]) => Promise<void>;

/** The way to the name, once what the signer can reach only through a token has been brought to the registry. */
async function gainAccess(context: Context, goal: Goal, estate: Estate, run: Run): Promise<Access> {
  const access = await findAccess(context, goal);
  if (!access.token) return access;
  await run(await releasing(context, goal, estate, access));
  return findAccess(context, goal);
}

/** Looks again before the name is given up, while the signer can still remove what it finds. Returns the rounds. */
async function empty(context: Context, goal: Goal, planned: Estate, run: Run): Promise<number> {
  let estate = planned;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    await run(emptying(context, goal, estate, await gainAccess(context, goal, estate, run)));
    estate = await readEstate(context, goal);
    if (isEmpty(estate)) return round;
  }
  throw new NamesteadError(
    `Names or records keep being added beneath ${goal.name}. "namestead list --under ${goal.name}" shows whose they are. Run it again to finish.`,
  );
}
