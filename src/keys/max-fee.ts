import { AMOUNT_HINT, parseAmount } from "../amount";
import { UsageError } from "../errors";
import type { SigningFlags } from "./flags";

/** The fee ceiling in wei, or undefined when the user set none. */
export function maxFeeOf({ maxFee }: SigningFlags, env: NodeJS.ProcessEnv): bigint | undefined {
  const text = maxFee ?? (env.MAX_FEE || undefined);
  if (text === undefined) return undefined;
  const wei = parseAmount(text.trim(), "gwei");
  if (wei !== undefined) return wei;
  throw new UsageError(
    `${maxFee === undefined ? "MAX_FEE" : "--max-fee"} is not a price in gwei. ${AMOUNT_HINT}`,
  );
}
