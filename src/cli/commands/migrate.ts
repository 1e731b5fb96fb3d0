import { readWords } from "../../bulk/read/words";
import { type Migration, migrate } from "../../migration/migrate";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { keepMemoryFlat } from "../flat-memory";
import { print } from "../output";
import { type GlobalFlags, openDeployment } from "../settings";
import { sendOptionsOf, signerFor } from "../signing";

interface MigrateFlags {
  dryRun?: boolean;
  close?: boolean;
  acceptStrangers?: boolean;
  labels?: string;
}

export default defineCommand("migrate", "migrate --dry-run", "migrate", "migrate --close")
  .option("--dry-run", "compare the registries and report, but send nothing")
  .option(
    "--close",
    "stop reading the old registry, for good; refused while any name is uncopied or a stranger's",
  )
  .option("--accept-strangers", "with --close: close although strangers' names stand beneath someone else's")
  .option("--labels <file>", "words to try as labels, so that the report shows names")
  .action(async ({ dryRun, close, acceptStrangers, labels }: MigrateFlags, command) => {
    const flags: GlobalFlags = command.optsWithGlobals();
    const words = labels ? await readWords(labels) : [];
    const options = { ...sendOptionsOf(flags), dryRun, close, acceptStrangers, words };
    keepMemoryFlat();
    const deployment = await openDeployment(flags);
    const runner = dryRun ? deployment.provider : await signerFor(flags, deployment);
    const result = await migrate(deployment.manifest, runner, options);

    print(flags, result, show(result));
    // Names that appeared during this run are still to copy or, when it closed the fallback, lost.
    const isUnmeant = result.uncopied > 0 || (close && !acceptStrangers && result.strangers > 0);
    if (result.transactions > 0 && isUnmeant) process.exitCode = 1;
  });

function show(result: Migration): string {
  const { found, matching, different, uncopied, copied, transactions, attention } = result;
  return [
    copied > 0 && `Copied ${count(copied, "name")} in ${count(transactions, "transaction")}.`,
    `The old registry has ${count(found, "name")}: ${matching} the same in the new one, ${different} with another record there, ${uncopied} uncopied.`,
    attention.length > 0 && "\nThese need a person:",
    ...attention.map(({ subject, message }) => `  ${subject}\n    ${message}`),
    `\n${nextStep(result)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

function nextStep({ closed, uncopied, strangers, dryRun }: Migration): string {
  if (closed)
    return `The fallback is closed${uncopied > 0 ? ", so the uncopied names do not exist here" : ""}.`;
  if (uncopied === 0 && strangers > 0)
    return `Every rightful name is copied. Have the ${count(strangers, "stranger's name")} removed, then run "namestead migrate --close".`;
  if (uncopied === 0) return 'Every name is copied. "namestead migrate --close" ends the fallback for good.';
  return dryRun
    ? `Nothing was sent. "namestead migrate" would copy ${count(uncopied, "name")}.`
    : 'The old registry is still being written. Run "namestead migrate" again.';
}
