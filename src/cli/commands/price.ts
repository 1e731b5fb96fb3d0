import { priceSentence } from "../../client/eth/price";
import { defineCommand } from "../command";
import { withDurationFlag } from "../paying";
import { openSession } from "../session";

const command = defineCommand("price", "price alice.eth --duration 2y").argument("<name>");

export default withDurationFlag(command).action(async (input: string, flags: { duration?: number }) => {
  const { client, print } = await openSession(command, "read");
  const price = await client.getPrice(input, flags);
  print(price, priceSentence(price));
});
