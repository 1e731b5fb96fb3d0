import type { Row } from "../indexer/app-settings";
import type { Finder } from "./entity";

/**
 * Whether a domain, or one above it, is past its expiry and any grace period. Its records are still on
 * chain then, but nobody stands behind them.
 */
export async function hasLapsed(session: Finder, domain: Row): Promise<boolean> {
  for (let row: Row | undefined = domain; row?.parent; row = await session.find("Domain", row.parent))
    if (row.lapses_at !== null && Number(row.lapses_at) < (await session.time())) return true;
  return false;
}
