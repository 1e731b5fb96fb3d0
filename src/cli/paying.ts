import { type Command, InvalidArgumentError } from "commander";
import type { Paying } from "../client/eth/price";
import { DAY, YEAR } from "../client/eth/units";
import { confirm, isInteractive } from "../terminal";
import { amountIn } from "./amount-argument";

const UNITS: Record<string, number> = { s: 1, d: DAY, y: YEAR };

export interface PayingFlags extends Pick<Paying, "duration" | "maxPrice"> {
  yes?: boolean;
}

function durationOf(text: string): number {
  const [, amount, unit = ""] = text.match(/^(\d+)([sdy])$/) ?? [];
  const seconds = Number(amount) * (UNITS[unit] ?? 0);
  if (Number.isSafeInteger(seconds) && seconds > 0) return seconds;
  throw new InvalidArgumentError("Give whole years, days or seconds, as in 2y, 90d or 3600s.");
}

export const withDurationFlag = (command: Command): Command =>
  command.option(
    "--duration <time>",
    "how long to rent a .eth name, as in 2y or 90d (default: 1y)",
    durationOf,
  );

export const withPayingFlags = (command: Command): Command =>
  withDurationFlag(command)
    .option("--max-price <coins>", "the most to pay for it, beside the gas", amountIn("ether"))
    .option("-y, --yes", "do not ask before paying");

/** The client has shown the price by the time that a terminal is asked. */
export const payingOf = ({ duration, maxPrice, yes }: PayingFlags): Paying => ({
  duration,
  maxPrice,
  confirm: ({ total }) => yes || total === 0n || !isInteractive() || confirm("Pay that?"),
});
