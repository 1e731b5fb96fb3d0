// What Namestead uses of Ponder beyond its documented API. Ponder's version is pinned for the sake of these.

import { pathToFileURL } from "node:url";
import type { SQL } from "drizzle-orm";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Row } from "../app-settings.js";
import { ponderPath } from "../ponder-path.js";
import type { Request } from "./node.mjs";

export interface Driver {
  query(sql: string, params?: unknown[]): Promise<{ rows: Row[] }>;
}

export interface Pglite extends Driver {
  Module: { WASM_PREFIX: string; FS: { writeFile(path: string, content: Uint8Array): void } };
  /** Every other query waits until it has ended. */
  transaction(work: (client: Driver) => Promise<void>): Promise<void>;
}

export interface Transaction {
  $client: Driver;
  /** Runs a statement, and marks a lost connection as a failure after which Ponder tries the transaction again. */
  wrap<T>(statement: (db: NodePgDatabase) => PromiseLike<T>): Promise<T>;
}

export interface QueryBuilder {
  transaction(work: (tx: Transaction) => Promise<unknown>, ...options: unknown[]): Promise<unknown>;
}

export interface PonderRpc {
  request(request: Request, context?: unknown): Promise<unknown>;
}

/** These are set once Ponder has opened its database, before it loads the app's API. */
export const internals = globalThis as unknown as {
  PONDER_DATABASE: {
    driver: { instance?: Pglite; admin?: Driver };
    /** Each range of blocks is fetched into the RPC cache in one transaction of this. */
    syncQB: QueryBuilder;
    /** Each batch of events is handled in one transaction of this. */
    userQB: QueryBuilder;
  };
  PONDER_INDEXING_BUILD: { chains: Array<{ id: number }>; rpcs: PonderRpc[] };
};

const load = <T,>(file: string): Promise<T> => import(pathToFileURL(ponderPath(`dist/esm/${file}`)).href);

const { getCopyHelper, getCopyText } = await load<{
  getCopyHelper(tx: Transaction): (table: PgTable, text: string) => Promise<void>;
  getCopyText(table: PgTable, rows: Row[]): string;
}>("indexing-store/cache.js");

export const { getWhereCondition: whereKeyIs } = await load<{
  getWhereCondition(table: PgTable, key: Row): SQL;
}>("indexing-store/utils.js");

export const copyRows = (tx: Transaction, table: PgTable, rows: Row[]): Promise<void> =>
  getCopyHelper(tx)(table, getCopyText(table, rows));

export const query = async (tx: Transaction, sql: string, params?: unknown[]): Promise<Row[]> =>
  (await tx.wrap(() => tx.$client.query(sql, params))).rows;
