import { isEvmCoinType } from "../../names/coin-types";
import { defineCommand } from "../command";
import { coinTypeFromArgument } from "../record-arguments";
import { openSession } from "../session";

export default defineCommand("reverse", "reverse 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266")
  .argument("[address]", "(default: yours)")
  .option("--coin <type>", "on another chain: a coin type, a symbol such as op, or default")
  .action(async (input: string | undefined, { coin }: { coin?: string }, command) => {
    const coinType = coinTypeFromArgument(coin);
    const { client, me, print, notFound } = await openSession(command, "read");
    const address =
      input === undefined ? await me() : isEvmCoinType(coinType) ? await client.toAddress(input) : input;
    const name = await client.getPrimaryName(address, { coinType });
    if (name === null) notFound({ address, name }, `${address} has no primary name.`);
    else print({ address, name }, name);
  });
