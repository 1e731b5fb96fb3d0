import { lapseSentence } from "../../client/eth/sentences";
import { parseName } from "../../names/normalize";
import { type BurningFlags, confirmBurning, withBurningFlags } from "../burning";
import { defineCommand } from "../command";
import { openSession } from "../session";

const command = defineCommand(
  "fuses",
  "fuses alice.eth",
  "fuses pay.alice.eth --burn parent-cannot-control --yes",
).argument("<name>");

export default withBurningFlags(command).action(async (input: string, flags: BurningFlags) => {
  const name = parseName(input);
  await confirmBurning(name, flags);
  const { client, print, done, notFound } = await openSession(command, flags.burn ? "write" : "read");
  if (flags.burn) {
    const { fuses, ...receipt } = await client.burnFuses(name, flags.burn);
    return done(receipt, { name, fuses }, `The burned fuses of ${name} are now ${fuses.join(", ")}.`);
  }

  const status = await client.getStatus(name);
  const { wrapped, fuses, state } = status;
  const result = { name, wrapped, fuses };
  if (fuses.length > 0) print(result, fuses.join("\n"));
  else if (wrapped) print(result, `No fuse of ${name} is burned.`);
  else notFound(result, state === "lapsed" ? lapseSentence(status) : `${name} is not wrapped.`);
});
