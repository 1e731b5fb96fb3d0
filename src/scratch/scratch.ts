import { DiskList } from "./disk-list";
import { DiskTable } from "./disk-table";
import { Sorter } from "./sorter";
import type { Table, Tables } from "./table";

/** Collections in temporary files, for work on more names than memory should hold. Values are plain JSON. */
export interface Scratch extends Tables {
  list<T>(): DiskList<T>;
  sorter<T>(): Sorter<T>;
}

/** The collections last as long as `work` does. */
export async function withScratch<Result>(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
  const lists: Array<DiskList<unknown>> = [];
  const list = <T>(): DiskList<T> => {
    const made = new DiskList<T>();
    lists.push(made);
    return made;
  };
  try {
    return await work({
      list,
      table: <V>(): Table<V> => new DiskTable<V>(list()),
      sorter: <T>(): Sorter<T> => new Sorter<T>(list()),
    });
  } finally {
    for (const made of lists) made.close();
  }
}
