import { parseName } from "../../names/normalize";
import { type BurningFlags, confirmBurning, withBurningFlags } from "../burning";
import { defineCommand } from "../command";
import { openSession } from "../session";

const command = defineCommand("wrap", "wrap alice.eth", "wrap alice.eth --burn cannot-unwrap --yes")
  .argument("<name>")
  .option("--owner <account>", "who gets the token (default: the name's owner)");

export default withBurningFlags(command).action(
  async (input: string, flags: BurningFlags & { owner?: string }) => {
    await confirmBurning(parseName(input), flags);
    const { client, done } = await openSession(command, "write");
    const { name, owner, ...receipt } = await client.wrap(input, { owner: flags.owner, fuses: flags.burn });
    done(receipt, { name, owner }, `Wrapped ${name} for ${owner}.`);
  },
);
