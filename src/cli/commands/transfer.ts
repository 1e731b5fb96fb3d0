import { parseName } from "../../names/normalize";
import { defineCommand } from "../command";
import { openSession } from "../session";

export default defineCommand("transfer", "give a name to another account", "transfer alice.test bob.test")
  .argument("<name>")
  .argument("<to>", "an address or a name")
  .action(async (input: string, to: string, _, command) => {
    const { client, done } = await openSession(command, "write");
    const [name, owner] = [parseName(input), await client.toAddress(to)];
    done(
      await client.transfer(name, owner),
      { name, owner },
      `${name} is now owned by ${owner}. Its records are unchanged.`,
    );
  });
