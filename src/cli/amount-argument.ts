import { InvalidArgumentError } from "commander";
import { AMOUNT_HINT, parseAmount } from "../amount";

/** The parser of a flag or argument that is an amount in `unit`. It gives wei. */
export const amountIn =
  (unit: "ether" | "gwei") =>
  (text: string): bigint => {
    const amount = parseAmount(text, unit);
    if (amount === undefined) throw new InvalidArgumentError(AMOUNT_HINT);
    return amount;
  };
