// At each restart Ponder drops the indexes by name, and builds them again once it has caught up. On Postgres
// other servers are reading the tables meanwhile, and would scan them. So the indexes wait under other names.
import type { Driver } from "./internals.mjs";

const HIDDEN = "kept_";

/** Call this before Ponder recovers. */
export const hideIndexes = (postgres: Driver, schema: string): Promise<void> =>
  rename(postgres, schema, (name) => (name.startsWith(HIDDEN) ? name : HIDDEN + name));

/** Call this after it has. It creates only the indexes that it does not find. */
export const revealIndexes = (postgres: Driver, schema: string): Promise<void> =>
  rename(postgres, schema, (name) => (name.startsWith(HIDDEN) ? name.slice(HIDDEN.length) : name));

async function rename(postgres: Driver, schema: string, nameFor: (name: string) => string): Promise<void> {
  const { rows } = await postgres.query(
    `select indexname from pg_indexes
      where schemaname = $1 and tablename not like '\\_%' and indexdef not like 'CREATE UNIQUE %'`,
    [schema],
  );
  for (const name of rows.map(({ indexname }) => String(indexname))) {
    if (nameFor(name) !== name)
      await postgres.query(`alter index "${schema}".${name} rename to ${nameFor(name)}`);
  }
}
