import { defineCommand } from "../command";
import { openSession } from "../session";

export default defineCommand(
  "reverse",
  "show an address's primary name",
  "reverse 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266",
)
  .argument("[address]", "(default: yours)")
  .action(async (input: string | undefined, _, command) => {
    const { client, me, print, notFound } = await openSession(command, "read");
    const address = await (input === undefined ? me() : client.toAddress(input));
    const name = await client.getPrimaryName(address);
    if (name === null) notFound({ address, name }, `${address} has no primary name.`);
    else print({ address, name }, name);
  });
