import { showTime } from "../../client/eth/units";
import { defineCommand } from "../command";
import { type PayingFlags, payingOf, withPayingFlags } from "../paying";
import { openSession } from "../session";

const command = defineCommand(
  "renew",
  "renew alice.eth",
  "renew alice.eth --duration 2y --max-price 0.01",
).argument("<name>");

export default withPayingFlags(command).action(async (input: string, flags: PayingFlags) => {
  const { client, done } = await openSession(command, "write");
  const { name, expiry, price, ...receipt } = await client.renew(input, payingOf(flags));
  done(receipt, { name, expiry, price }, `Renewed ${name} until ${showTime(expiry)}.`);
});
