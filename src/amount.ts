import { parseUnits } from "ethers";

export const AMOUNT_HINT = "Give an amount such as 0.5, with at most nine decimals.";

/** An amount in wei, or undefined for text that is no plain decimal. */
export const parseAmount = (text: string, unit: "ether" | "gwei"): bigint | undefined =>
  /^\d+(\.\d{1,9})?$/.test(text) ? parseUnits(text, unit) : undefined;
