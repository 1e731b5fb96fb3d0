import { DEPLOY_FLAGS, type DeployFlags, optionsFromFlags } from "../../../deploy/flags";
import { writeGenesis } from "../../../deploy/genesis/write";
import { titleOf } from "../../chain/manifest";
import { hasPublicKey } from "../../chain/public-keys";
import { parseAddress } from "../../names/address";
import { defineCommand, withFlags } from "../command";
import { note, print, table } from "../output";
import type { GlobalFlags } from "../settings";

const genesis = defineCommand("genesis", "genesis genesis.json --owner ADDRESS --out genesis-ens.json")
  .argument("<file>", "a genesis file of geth or Besu, or a chainspec of Nethermind")
  .requiredOption("--owner <address>", "who has every admin right from the first block")
  .requiredOption("--out <file>", "the file to write");

// There is nothing to upgrade or prepare, and no handover to confirm.
const { owner: _owner, upgrade: _upgrade, prepare: _prepare, yes: _yes, ...flagsOfDeploy } = DEPLOY_FLAGS;

export default withFlags(genesis, flagsOfDeploy).action(async (file: string, _options, command) => {
  const flags = command.optsWithGlobals() as GlobalFlags & DeployFlags & { owner: string; out: string };
  const { owner, out } = flags;
  const placed = await writeGenesis(file, { ...optionsFromFlags(flags), owner, out });
  if (hasPublicKey(parseAddress(owner))) {
    note(
      `Warning: ${owner} is a development account whose key is public. Anyone who reaches the chain could take every name. Give --owner an account of your own.`,
    );
  }

  const rows = [
    ...Object.entries(placed.contracts).map(([name, { address }]) => [name, address]),
    ...Object.entries(placed.registrars).map(([registrar, { address }]) => [titleOf({ registrar }), address]),
  ];
  const text = [
    `${out} has ENS in its genesis block.`,
    table(rows, "  "),
    'Start every node from that file. Then run "namestead deploy" with any key: it writes the manifest, and sends nothing.',
  ];
  print(flags, placed, text.join("\n\n"));
});
