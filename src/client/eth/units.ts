import { formatEther } from "ethers";
import { count } from "../../plural";

export const DAY = 86_400;
export const YEAR = 365 * DAY;

/** How long after its expiry a `.eth` name can still be renewed. Eth.sol has the same constant. */
export const GRACE = 90 * DAY;
export const SHORTEST_REGISTRATION = 28 * DAY;

/** The end of the year 9999. The contracts count much further. */
const LAST_DATE = 253_402_300_799;

export const showTime = (seconds: number): string =>
  seconds > LAST_DATE
    ? "a day after the year 9999"
    : new Date(seconds * 1000).toISOString().replace(".000", "");

export function showDuration(seconds: number): string {
  if (seconds % YEAR === 0) return count(seconds / YEAR, "year");
  return seconds % DAY === 0 ? count(seconds / DAY, "day") : count(seconds, "second");
}

export const showCoins = (wei: bigint): string => formatEther(wei).replace(/\.0$/, "");
