import { defineCommand } from "../command";
import { openSession } from "../session";

export default defineCommand("unwrap", "unwrap alice.eth")
  .argument("<name>")
  .option("--owner <account>", "who gets the name (default: its owner)")
  .action(async (input: string, flags: { owner?: string }, command) => {
    const { client, done } = await openSession(command, "write");
    const { name, owner, ...receipt } = await client.unwrap(input, flags);
    done(receipt, { name, owner }, `Unwrapped ${name} for ${owner}.`);
  });
