import type { IndexView } from "./layout";
import type { Store } from "./store";

/**
 * Keeps the planner's statistics on an index's tables. Without them it scans where it should seek. PGlite
 * never gathers them by itself, and Postgres only some time after a backfill.
 */
export class Statistics {
  /** The size of each table when it was last analysed. */
  readonly #bytes = new Map<unknown, number>();

  constructor(private readonly store: Pick<Store, "analyse">) {}

  /** Analyses the tables that have doubled. */
  async refresh(view: IndexView): Promise<void> {
    const tables = await view.query(
      `select oid::regclass::text as name, pg_relation_size(oid) as bytes from pg_class
        where relnamespace = to_regnamespace($1) and relkind = 'r' and relname not like '\\_%'`,
      [`"${view.schema}"`],
    );
    for (const { name, bytes } of tables) {
      if (Number(bytes) <= 2 * (this.#bytes.get(name) ?? 0)) continue;
      await this.store.analyse(view, String(name));
      this.#bytes.set(name, Number(bytes));
    }
  }
}
