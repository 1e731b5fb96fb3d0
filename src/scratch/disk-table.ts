import { randomInt } from "node:crypto";
import type { DiskList } from "./disk-list";
import type { Table } from "./table";

/** They take 4 MiB. With a million keys, a look-up reads about two rows. */
const BUCKET_BITS = 19;
const NO_ROW = 0;
const FNV_PRIME = 0x01000193;

/** `next` is the link to an older row of the same bucket. A link is a row's position plus one. */
export type Row<V> = [key: string, value: V, next: number, isKeysFirst: boolean];

/** A hash table whose rows are on disk. Setting a key again adds a row, which hides the one before. */
export class DiskTable<V> implements Table<V> {
  /** The link to each bucket's newest row. */
  readonly #buckets = new Float64Array(2 ** BUCKET_BITS);
  /** Anyone can choose keys, but not so that they share a bucket. */
  readonly #seed = randomInt(2 ** 32);
  #hasHiddenRows = false;

  constructor(private readonly rows: DiskList<Row<V>>) {}

  get(key: string): V | undefined {
    return this.#find(key, this.#buckets[this.#bucketOf(key)])?.row[1];
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  set(key: string, value: V): void {
    const bucket = this.#bucketOf(key);
    const newest = this.#buckets[bucket] ?? NO_ROW;
    const found = this.#find(key, newest);
    if (found && JSON.stringify(found.row[1]) === JSON.stringify(value)) return;
    if (found) this.#hasHiddenRows = true;

    // A key that is set over and over must not make its bucket long.
    const next = found?.link === newest ? found.row[2] : newest;
    const link = this.rows.end + 1;
    this.rows.push([key, value, next, !found]);
    this.#buckets[bucket] = link;
  }

  /** In the order in which the keys were first set, as a `Map` has it. */
  *[Symbol.iterator](): Iterator<[string, V]> {
    for (const [key, value, , isKeysFirst] of this.rows)
      if (isKeysFirst) yield [key, this.#hasHiddenRows ? (this.get(key) as V) : value];
  }

  #find(key: string, newest = NO_ROW): { link: number; row: Row<V> } | undefined {
    for (let link = newest; link !== NO_ROW; ) {
      const row = this.rows.at(link - 1);
      if (row[0] === key) return { link, row };
      link = row[2];
    }
    return undefined;
  }

  #bucketOf(key: string): number {
    let hash = this.#seed;
    for (let index = 0; index < key.length; index++) {
      hash = Math.imul(hash ^ key.charCodeAt(index), FNV_PRIME);
      hash ^= hash >>> 15;
    }
    return Math.imul(hash, FNV_PRIME) >>> (32 - BUCKET_BITS);
  }
}
