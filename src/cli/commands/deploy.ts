import { optionsFromFlags } from "../../../deploy/options";
import { runDeployment } from "../../../deploy/runner";
import { summarise } from "../../../deploy/summary";
import { connectNode } from "../../chain/node";
import { defineCommand } from "../command";
import { note, print } from "../output";
import { type GlobalFlags, requireTarget, signerFor } from "../settings";

export default defineCommand(
  "deploy",
  "deploy ENS and ANSIBLE, or complete an earlier deployment",
  "deploy --rpc http://127.0.0.1:8545 --tld test,corp",
)
  .option("--tld <names>", "the names that get a registrar, separated by commas (default: test)")
  .option("--old-registry <address>", "a registry whose names keep resolving")
  .option("--owner <address>", "who gets every admin right at the end")
  .option("--network <name>", "write the manifest to deployments/<name>.json (default: private)")
  .action(async (_, command) => {
    const flags = command.optsWithGlobals() as GlobalFlags &
      Partial<Record<"tld" | "oldRegistry" | "owner" | "network", string>>;
    const options = optionsFromFlags(flags);
    const target = await requireTarget({
      ...flags,
      deployment: flags.deployment ?? (flags.network && `deployments/${flags.network}.json`),
    });
    const signer = signerFor(target, await connectNode(target.rpcUrl));

    const result = await runDeployment(signer, {
      ...options,
      deployment: target.manifestPath,
      onProgress: note,
    });
    print(flags, result.manifest, summarise(result, target.manifestPath));
  });
