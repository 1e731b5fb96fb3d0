import type { Command } from "commander";
import type { TakeBackPlan, TakenBack } from "../client/take-back";
import { UsageError } from "../errors";
import { count } from "../plural";
import { confirm, isInteractive } from "../terminal";
import { SCREENFUL, showNames } from "./name-table";
import { note, table } from "./output";
import { openSession, type Session } from "./session";

export interface TakeBackFlags {
  yes?: boolean;
  dryRun?: boolean;
}

/** What differs between `delete` and `reclaim`. */
export interface TakingBack {
  plan(client: Session["client"]): Promise<TakeBackPlan>;
  run(client: Session["client"], confirm: (plan: TakeBackPlan) => Promise<boolean>): Promise<TakenBack>;
  /** The plan as an order, as in "delete 3 names". */
  order(plan: TakeBackPlan): string;
  outcome(plan: TakeBackPlan): string;
  /** For a name that is already as it should be. */
  already(plan: TakeBackPlan): string;
}

export const withTakeBackFlags = (command: Command): Command =>
  command
    .option("-y, --yes", "do not ask; needed without a terminal")
    .option("--dry-run", "print what would be touched, but send nothing; with --from, it needs no key");

export async function takeBack(
  command: Command,
  { yes, dryRun }: TakeBackFlags,
  how: TakingBack,
): Promise<void> {
  const { client, print } = await openSession(command, dryRun ? "plan" : "write");
  const nothingToDo = (plan: TakeBackPlan): string => `${how.already(plan)} Nothing was sent.`;

  if (dryRun) {
    const plan = await how.plan(client);
    const text = `${showPlan(plan)}\n\nWould ${how.order(plan)}. Nothing was sent.`;
    return print({ dryRun, ...plan }, plan.names.length > 0 ? text : nothingToDo(plan));
  }

  let shown: string[] = [];
  const result = await how.run(client, async (plan) => {
    note(`${showPlan(plan, SCREENFUL)}\n`);
    shown = [...plan.warnings];
    if (yes) return true;
    if (isInteractive()) return confirm(`This will ${how.order(plan)}, for good. Go on?`);
    throw new UsageError(`This would ${how.order(plan)}, and there is no terminal to ask on. Add --yes.`);
  });
  for (const warning of result.warnings) if (!shown.includes(warning)) note(warning);
  print({ dryRun: false, ...result }, result.names.length > 0 ? how.outcome(result) : nothingToDo(result));
}

function showPlan({ names, primaryNames, warnings }: TakeBackPlan, most = Number.POSITIVE_INFINITY): string {
  const losers = primaryNames.slice(0, most).map(({ address, name }) => [name, address]);
  const loss = `${count(primaryNames.length, "primary name")} will end:\n${table(losers, "  ")}`;
  return [showNames(names, most), ...(losers.length > 0 ? [loss] : []), ...warnings].join("\n\n");
}
