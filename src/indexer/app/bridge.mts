import { Hono } from "hono";
import { messageOf } from "../../errors.js";
import type { AppMessage, QueryRequest, Row } from "../app-settings.js";

interface PonderDatabase {
  driver: { instance?: { query(sql: string, params: unknown[]): Promise<{ rows: Row[] }> } };
}

// The module `ponder:api` wraps this, but loads only where the app's folder can resolve viem.
const { instance: pglite } = (globalThis as unknown as { PONDER_DATABASE: PonderDatabase }).PONDER_DATABASE
  .driver;

const tell = (message: AppMessage): void => void process.send?.(message, undefined, undefined, () => {});

process.on("message", ({ id, sql, params }: QueryRequest) => {
  pglite?.query(sql, params).then(
    ({ rows }) => tell({ type: "rows", id, rows }),
    (error: unknown) => tell({ type: "failed", id, message: messageOf(error) }),
  );
});
tell({ type: "open" });

/** Ponder needs an app. The routes that users see are the server's. */
export default new Hono();
