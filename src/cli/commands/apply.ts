import { VoidSigner } from "ethers";
import { type Applied, type ApplyOptions, applyNameFile } from "../../bulk/apply/apply-file";
import { NameFileError } from "../../bulk/read/problems";
import { createClient } from "../../client/client";
import { count } from "../../plural";
import { defineCommand, withFlags } from "../command";
import { FILE_FLAGS } from "../file-flags";
import { keepSubnamesFlag, type LeftoverFlags, offerRemoval, removeSubnamesFlag } from "../leftovers";
import { print, table } from "../output";
import { type GlobalFlags, openDeployment } from "../settings";
import { addressFor, sendOptionsOf, signerFor } from "../signing";

const apply = defineCommand(
  "apply",
  "apply names.csv --dry-run",
  "apply names.csv",
  "apply staff.xlsx --sheet Accounts",
);

export default withFlags(apply, FILE_FLAGS)
  .argument("<file>", "columns: name, and any of owner, address, contenthash, text.<key>, coin.<type>")
  .option("--dry-run", "check the file and print the plan, but send nothing; with --from, it needs no key")
  .addOption(removeSubnamesFlag("the subnames that earlier owners left beneath new names"))
  .addOption(keepSubnamesFlag())
  .action(async (path: string, { dryRun, encoding, sheet }: ApplyOptions, command) => {
    const flags: GlobalFlags & LeftoverFlags = command.optsWithGlobals();
    const options = { ...sendOptionsOf(flags), dryRun, encoding, sheet };
    const deployment = await openDeployment(flags);
    const signer = dryRun
      ? new VoidSigner(await addressFor(flags, deployment), deployment.provider)
      : await signerFor(flags, deployment);
    try {
      const applied = await applyNameFile(path, deployment.manifest, signer, options);
      const { subnames, removals } = applied.leftovers;
      await offerRemoval(
        createClient(deployment.manifest, signer, options),
        dryRun ? { keepSubnames: true } : flags,
        "Earlier owners left these beneath the new names:",
        subnames,
        removals,
      );
      print(flags, applied, dryRun ? showPlan(applied) : showResult(applied));
    } catch (error) {
      if (flags.json && error instanceof NameFileError)
        print({ json: true }, { problems: error.problems }, "");
      throw error;
    }
  });

function showPlan({ rows, counts }: Applied): string {
  const steps = rows
    .filter(({ action }) => action !== "unchanged")
    .map(({ action, name, owner, changes }) => [
      action,
      name,
      changes.map((column) => (column === "owner" ? `owner ${owner}` : column)).join(", "),
    ]);
  const verdict = `Would create ${count(counts.create, "name")}, update ${counts.update} and leave ${counts.unchanged} unchanged. Nothing was sent.`;
  return steps.length > 0 ? `${table(steps)}\n\n${verdict}` : verdict;
}

function showResult({ counts, transactions }: Applied): string {
  if (transactions === 0)
    return `The chain already matches the file's ${count(counts.unchanged, "name")}. Nothing was sent.`;
  return `Created ${count(counts.create, "name")}, updated ${counts.update} and left ${counts.unchanged} unchanged, in ${count(transactions, "transaction")}.`;
}
