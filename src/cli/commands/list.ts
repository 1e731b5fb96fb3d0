import { UsageError } from "../../errors";
import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { showNames } from "../name-table";
import { openSession } from "../session";

export default defineCommand("list", "list --owner alice.test", "list --under test")
  .option("--owner <account>", "only names that this account owns")
  .option("--under <name>", "only names beneath this one, at any depth")
  .action(async (flags: { owner?: string; under?: string }, command) => {
    if (flags.owner === undefined && flags.under === undefined)
      throw new UsageError("Say which names to list, with --owner ACCOUNT, --under NAME or both.");

    const under = flags.under === undefined ? undefined : parseName(flags.under);
    const { client, print } = await openSession(command, "read");
    const owner = flags.owner === undefined ? undefined : await client.toAddress(flags.owner);
    const found = await (under ? client.listSubnames(under) : client.listNames(owner as string));
    const names = found.filter((listed) => !owner || listed.owner === owner);

    const none = `${owner ? `${owner} owns` : "There is"} no name${under ? ` beneath ${under}` : ""}.`;
    print({ names }, names.length > 0 ? showNames(names) : none);
  });
