import type { Position } from "../chain/lag";
import type { Rpc } from "../chain/rpc";
import type { DatabaseSettings } from "./app-settings";
import type { IndexView } from "./layout";
import type { Plan } from "./plan";
import type { PonderProcess } from "./ponder-process";
import type { IndexStatus } from "./status";

export interface ChainHead extends Position {
  chainId: number;
  rpc: Rpc;
}

/** Where an index is kept: in PGlite, or in Postgres. */
export interface Store {
  database: DatabaseSettings;
  /**
   * Checks that the chains are still the ones that were cached, and returns the schema for `plan`.
   * The name changes with the plan's fingerprint, and when a chain has been reset.
   */
  schemaFor(plan: Plan, heads: ChainHead[]): Promise<string>;
  /** Clears away what a reset or a crash has left, while Ponder is not running. */
  prepare(): Promise<void>;
  /** Throws away an index that Ponder cannot resume. */
  discard(schema: string): Promise<void>;
  /** The index that `ponder` writes, once it can be read. */
  viewOf(plan: Plan, schema: string, ponder: PonderProcess): IndexView | undefined;
  /** Gathers statistics on one of its tables, whose name is SQL. */
  analyse(view: IndexView, table: string): Promise<unknown>;
  /** Takes note of how far an index has come. */
  report(plan: Plan, view: IndexView, status: IndexStatus): Promise<void>;
  /** An index that has caught up, to serve until our own has. */
  standIn(): IndexView | undefined;
  close(): Promise<void>;
}
