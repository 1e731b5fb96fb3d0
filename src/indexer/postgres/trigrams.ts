import { databaseFailureOf } from "../../postgres";
import type { Database } from "./connect";

/** Installs pg_trgm if it is missing, and gives its schema, quoted. Undefined where this user cannot have it. */
export async function enableTrigrams(
  database: Database,
  log: (line: string) => void,
): Promise<string | undefined> {
  const refusal = await database
    .exclusively((query) => query("create extension if not exists pg_trgm"))
    .then(() => undefined, databaseFailureOf);
  const [found] = await database.query(
    `select extnamespace::regnamespace::text as schema, has_schema_privilege(extnamespace, 'usage') as is_usable
      from pg_extension where extname = 'pg_trgm'`,
  );
  if (found?.is_usable) return String(found.schema);

  const remedy = found
    ? `may not use its schema. Have an administrator grant usage on schema ${found.schema}`
    : `cannot create it: ${refusal}. Have an administrator run "create extension pg_trgm"`;
  log(
    `A search may read every name. It needs pg_trgm, and the user in DATABASE_URL ${remedy}, then restart.`,
  );
  return undefined;
}
