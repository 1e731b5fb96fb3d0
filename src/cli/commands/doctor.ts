import { readManifest } from "../../chain/manifest-file";
import { connectNode } from "../../chain/node";
import { diagnose } from "../../doctor/diagnose";
import { count } from "../../plural";
import { defineCommand } from "../command";
import { print, table } from "../output";
import { type GlobalFlags, requireTarget } from "../settings";

export default defineCommand("doctor", "doctor --rpc http://127.0.0.1:8545").action(async (_, command) => {
  const flags: GlobalFlags = command.optsWithGlobals();
  const target = await requireTarget(flags);
  const findings = await diagnose(await readManifest(target.manifestPath), await connectNode(target.rpcUrl));

  const problems = findings.filter(({ status }) => status === "problem").length;
  const rows = findings.flatMap(({ status, message, fix }) => [
    [status, message],
    ...(fix ? [["", fix]] : []),
  ]);
  const verdict = problems === 0 ? "The deployment is healthy." : `Found ${count(problems, "problem")}.`;
  print(flags, { healthy: problems === 0, findings }, `${table(rows)}\n\n${verdict}`);
  if (problems > 0) process.exitCode = 1;
});
