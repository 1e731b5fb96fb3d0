import { count } from "../../plural";
import { defineCommand } from "../command";
import { type TakeBackFlags, takeBack, withTakeBackFlags } from "../take-back";

const command = defineCommand(
  "reclaim",
  "reclaim alice.test --owner bob.test --dry-run",
  "reclaim alice.test --owner bob.test --keep-records --yes",
)
  .argument("<name>", "a name beneath yours, or one under a registrar whose issuer you are")
  .requiredOption("--owner <account>", "who gets the name")
  .option("--keep-records", "keep its records and subnames");

export default withTakeBackFlags(command).action(
  (
    input: string,
    { owner, keepRecords, ...flags }: TakeBackFlags & { owner: string; keepRecords?: boolean },
  ) =>
    takeBack(command, flags, {
      plan: (client) => client.planReclaim(input, owner, { keepRecords }),
      run: (client, confirm) => client.reclaimName(input, owner, { keepRecords, confirm }),
      order(plan) {
        const subnames =
          plan.names.length > 1 ? ` and ${count(plan.names.length - 1, "name")} beneath it` : "";
        return `give ${plan.name} to ${plan.owner}${keepRecords ? "" : `, and delete its records${subnames}`}`;
      },
      outcome(plan) {
        const records = keepRecords
          ? "Its records and subnames are unchanged."
          : `It has no records: its owner can give it an address with "namestead set ${plan.name} address=${plan.owner}".`;
        return `${plan.name} is now owned by ${plan.owner}. ${records}`;
      },
      already: (plan) => `${plan.name} is already owned by ${plan.owner}.`,
    }),
);
