/** As much of a `Map` as a file can stand in for. Values are plain JSON, and changing one that was read changes nothing. */
export interface Table<V> extends Iterable<[string, V]> {
  get(key: string): V | undefined;
  has(key: string): boolean;
  set(key: string, value: V): unknown;
}

/** Where a survey keeps what it must remember of each name. */
export interface Tables {
  table<V>(): Table<V>;
}

export const IN_MEMORY: Tables = { table: () => new Map() };

export function* keysOf(table: Table<unknown>): Generator<string> {
  for (const [key] of table) yield key;
}

/** A list for each key. Adding to one takes the same time however long it is. */
export class Lists<V> {
  readonly #lengths: Table<number>;
  readonly #values: Table<V>;

  constructor(tables: Tables) {
    this.#lengths = tables.table();
    this.#values = tables.table();
  }

  add(key: string, value: V): void {
    const length = this.#lengths.get(key) ?? 0;
    this.#values.set(`${length} ${key}`, value);
    this.#lengths.set(key, length + 1);
  }

  clear(key: string): void {
    if (this.#lengths.has(key)) this.#lengths.set(key, 0);
  }

  *get(key: string): Generator<V> {
    const length = this.#lengths.get(key) ?? 0;
    for (let index = 0; index < length; index++) yield this.#values.get(`${index} ${key}`) as V;
  }
}
