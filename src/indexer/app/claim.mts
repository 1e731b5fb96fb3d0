import { takeLock } from "../../stack/lock.js";
import type { AppSettings } from "../app-settings.js";
import { hideIndexes } from "./kept-indexes.mjs";
import { tell } from "./tell.mjs";

/** Makes this process the only writer of its tables, for as long as it lives. */
export async function claimDatabase({ database, schema }: AppSettings): Promise<void> {
  if (database.kind === "pglite") return void (await takeLock(database.lock));

  const { default: pg } = await import("pg");
  const client = new pg.Client({ connectionString: database.url, keepAlive: true });
  // The lock goes with the connection, and another process may have it by now.
  client.on("error", () => process.exit(75));
  await client.connect();
  // A second indexer with the same settings waits here, as a standby.
  await client.query("select pg_advisory_lock(hashtextextended($1, 0))", [schema]);
  tell({ type: "claimed" });

  // Ponder would wait 25 seconds for the lock that a killed run has left.
  const meta = `"${schema}"._ponder_meta`;
  const { rows } = await client.query("select to_regclass($1) is not null as found", [meta]);
  if (rows[0].found) await client.query(`update ${meta} set value = jsonb_set(value, '{is_locked}', '0')`);
  await hideIndexes(client, schema);
}
