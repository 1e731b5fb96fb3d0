import { Hono } from "hono";
import { messageOf } from "../../errors.js";
import type { QueryRequest } from "../app-settings.js";
import { internals } from "./internals.mjs";
import { revealIndexes } from "./kept-indexes.mjs";
import { enableTrigrams } from "./pglite-trigrams.mjs";
import { settings } from "./settings.mjs";
import { tell } from "./tell.mjs";

// The module `ponder:api` wraps this, but loads only where the app's folder can resolve viem.
const { instance: pglite, admin: postgres } = internals.PONDER_DATABASE.driver;

// At a restart Ponder takes the rows back to the last final block, but goes on saying that it has the later ones.
await (pglite ?? postgres)?.query(
  `update "${settings.schema}"._ponder_checkpoint set latest_checkpoint = safe_checkpoint`,
);

if (postgres) await revealIndexes(postgres, settings.schema);
if (pglite && settings.database.trigramArchive)
  await enableTrigrams(pglite, settings.database.trigramArchive);

process.on("message", ({ id, sql, params }: QueryRequest) => {
  pglite?.query(sql, params).then(
    ({ rows }) => tell({ type: "rows", id, rows }),
    (error: unknown) => {
      // After a WebAssembly trap, PGlite's memory cannot be trusted, and it must write nothing more.
      // The server takes this for any other kill, and builds the index again.
      if (error instanceof Error && error.name === "RuntimeError") process.kill(process.pid, "SIGKILL");
      tell({ type: "failed", id, message: messageOf(error) });
    },
  );
});
tell({ type: "open" });

/** Ponder needs an app. The routes that users see are the server's. */
export default new Hono();
