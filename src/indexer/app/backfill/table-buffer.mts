import { getTableColumns } from "drizzle-orm";
import { getTableConfig, type PgTable } from "drizzle-orm/pg-core";
import type { Row } from "../../app-settings.js";
import { copyRows, query, type Transaction, whereKeyIs } from "../internals.mjs";
import { having } from "../rows.mjs";
import { KeyFilter } from "./key-filter.mjs";

/** Reading the keys of this much of a table takes about as long as one look-up. */
const BYTES_A_LOOKUP = 64 * 1024;
const KEYS_A_PAGE = 10_000;

/** One table during backfill: the rows that are yet to be written, and a cache of those that have been. */
export class TableBuffer {
  /** About how much memory the cache takes. */
  bytes = 0;

  readonly #name: string;
  /** These have the same names in SQL. */
  readonly #keyColumns: string[];
  readonly #blank: Row;
  readonly #rows = new Map<string, Row>();
  readonly #inserted = new Set<Row>();
  readonly #updated = new Set<Row>();
  /** Every key of the table, once they have been read. Most look-ups are for rows that do not exist yet. */
  #keys: KeyFilter | undefined;
  #lookupsBeforeKeys: number | undefined;

  /** The rows of a log are only ever looked up within their block, and so are not cached. */
  constructor(
    private readonly table: PgTable,
    private readonly isLog: boolean,
  ) {
    const { schema, name, columns, primaryKeys } = getTableConfig(table);
    this.#name = `"${schema}"."${name}"`;
    this.#keyColumns = (primaryKeys[0]?.columns ?? columns.filter(({ primary }) => primary)).map(
      (column) => column.name,
    );
    this.#blank = Object.fromEntries(Object.keys(getTableColumns(table)).map((column) => [column, null]));
  }

  async find(tx: Transaction, key: Row): Promise<Row | null> {
    const id = this.#idOf(key);
    const cached = this.#rows.get(id);
    if (cached) return cached;
    if (!this.#keys && !this.isLog) await this.#readKeysWhenDue(tx);
    if (this.#keys?.mayHave(id) === false) return null;

    const [row] = await tx.wrap((db) => db.select().from(this.table).where(whereKeyIs(this.table, key)));
    return row ? this.#cache(row) : null;
  }

  async findAll(tx: Transaction, values: Row): Promise<Row[]> {
    const stored = await tx.wrap((db) => db.select().from(this.table).where(having(this.table, values)));
    // A row in the cache is newer than the stored one.
    for (const row of stored) if (!this.#rows.has(this.#idOf(row))) this.#cache(row);
    const wanted = Object.entries(values);
    return [...this.#rows.values()].filter((row) => wanted.every(([column, value]) => row[column] === value));
  }

  insert(values: Row): Row {
    const row = this.#assign({ ...this.#blank }, values);
    const id = this.#idOf(row);
    this.#rows.set(id, row);
    this.#inserted.add(row);
    this.#keys?.add(id);
    return row;
  }

  async update(tx: Transaction, key: Row, changes: Row): Promise<Row> {
    const row = await this.find(tx, key);
    if (!row) throw new Error(`${this.#name} has no row ${this.#idOf(key)} to update`);
    if (!this.#inserted.has(row)) this.#updated.add(row);
    return this.#assign(row, changes);
  }

  /** Writes each changed row once, however often it has changed. */
  async flush(tx: Transaction): Promise<void> {
    const rows = [...this.#updated, ...this.#inserted];
    if (this.#updated.size > 0) {
      const keyOf = (alias: string): string => this.#keyColumns.map((key) => `${alias}.${key}`).join();
      await query(
        tx,
        `delete from ${this.#name} stored using json_populate_recordset(null::${this.#name}, $1::text::json) changed
         where (${keyOf("stored")}) = (${keyOf("changed")})`,
        [JSON.stringify([...this.#updated], this.#keyColumns)],
      );
    }
    if (rows.length > 0) await copyRows(tx, this.table, rows);
    if (this.isLog) return this.clear();

    for (const row of rows) this.bytes += sizeOf(row);
    this.#inserted.clear();
    this.#updated.clear();
  }

  /** Forgets the cache, and what has not been written. */
  clear(): void {
    for (const each of [this.#rows, this.#inserted, this.#updated]) each.clear();
    this.bytes = 0;
  }

  /** A new table's keys are read at once. A restart with few events to handle never reads a large one's. */
  async #readKeysWhenDue(tx: Transaction): Promise<void> {
    if (this.#lookupsBeforeKeys === undefined) {
      const [size] = await query(tx, "select pg_relation_size(to_regclass($1)) as bytes", [this.#name]);
      this.#lookupsBeforeKeys = Math.floor(Number(size?.bytes) / BYTES_A_LOOKUP);
    }
    if (this.#lookupsBeforeKeys-- > 0) return;

    const keys = new KeyFilter();
    for (const id of this.#rows.keys()) keys.add(id);
    const columns = this.#keyColumns.join();
    for (let after: unknown[] = []; ; ) {
      const where = after.length > 0 ? `where (${columns}) > (${after.map((_, at) => `$${at + 1}`)})` : "";
      const page = await query(
        tx,
        `select ${columns} from ${this.#name} ${where} order by ${columns} limit ${KEYS_A_PAGE}`,
        after,
      );
      for (const key of page) keys.add(this.#idOf(key));
      if (page.length < KEYS_A_PAGE) break;
      after = Object.values(page.at(-1) as Row);
    }
    this.#keys = keys;
  }

  #cache(row: Row): Row {
    this.#rows.set(this.#idOf(row), row);
    this.bytes += sizeOf(row);
    return row;
  }

  #idOf(key: Row): string {
    return this.#keyColumns.map((column) => key[column]).join(" ");
  }

  #assign(row: Row, values: Row): Row {
    for (const column in values)
      if (values[column] !== undefined && column in row) row[column] = values[column];
    return row;
  }
}

function sizeOf(row: Row): number {
  let bytes = 200;
  for (const value of Object.values(row)) bytes += typeof value === "string" ? 24 + value.length : 8;
  return bytes;
}
