import type { TakeBackPlan } from "../../client/take-back";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { type TakeBackFlags, takeBack, withTakeBackFlags } from "../take-back";

const command = defineCommand("delete", "delete alice.test --dry-run", "delete alice.test --yes")
  .argument("<name>", "your name, one beneath yours, or one under a registrar whose issuer you are")
  .option("--beneath", "delete only the names beneath it");

export default withTakeBackFlags(command).action(
  (input: string, { beneath, ...flags }: TakeBackFlags & { beneath?: boolean }) => {
    const what = ({ name, names }: TakeBackPlan): string => {
      if (beneath) return `${count(names.length, "name")} beneath ${name}`;
      return names.length > 1 ? `${name} and ${count(names.length - 1, "name")} beneath it` : name;
    };
    return takeBack(command, flags, {
      plan: (client) => client.planDelete(input, { beneath }),
      run: (client, confirm) => client.deleteName(input, { beneath, confirm }),
      order: (plan) => `delete ${what(plan)}`,
      outcome: (plan) => `Deleted ${what(plan)}.`,
      already: ({ name }) => (beneath ? `There is no name beneath ${name}.` : `${name} is already deleted.`),
    });
  },
);
