import { DEPLOY_FLAGS, type DeployFlags, optionsFromFlags } from "../../../deploy/flags";
import { runDeployment } from "../../../deploy/runner";
import { summarise } from "../../../deploy/summary";
import { connectNode } from "../../chain/node";
import { defineCommand, withFlags } from "../command";
import { print } from "../output";
import { type GlobalFlags, requireTarget } from "../settings";
import { sendOptionsOf, signerFor } from "../signing";

const deploy = defineCommand("deploy", "deploy --rpc http://127.0.0.1:8545 --tld test,corp");

export default withFlags(deploy, DEPLOY_FLAGS)
  .option("--network <name>", "write the manifest to deployments/<name>.json (default: private)")
  .action(async (_, command) => {
    const flags = command.optsWithGlobals() as GlobalFlags & DeployFlags & { network?: string };
    const options = { ...optionsFromFlags(flags), ...sendOptionsOf(flags) };
    const target = await requireTarget({
      ...flags,
      deployment: flags.deployment ?? (flags.network && `deployments/${flags.network}.json`),
    });
    const signer = await signerFor(flags, { target, provider: await connectNode(target.rpcUrl) });

    const result = await runDeployment(signer, { ...options, deployment: target.manifestPath });
    print(flags, result.manifest, summarise(result, target.manifestPath));
  });
