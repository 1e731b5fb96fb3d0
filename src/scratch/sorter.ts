import type { DiskList } from "./disk-list";

const VALUES_A_RUN = 5000;

export type Keyed<T> = [key: string, value: T];

/** Sorts more values than memory holds: a run at a time goes to disk in order, and reading merges the runs. */
export class Sorter<T> {
  readonly #runs: Array<[start: number, end: number]> = [];
  #unsorted: Array<Keyed<T>> = [];

  constructor(private readonly list: DiskList<Keyed<T>>) {}

  add(key: string, value: T): void {
    if (this.#unsorted.push([key, value]) === VALUES_A_RUN) this.#endRun();
  }

  *sorted(): Generator<T> {
    this.#endRun();
    for (const [, value] of merge(this.#runs.map((run) => this.list.between(...run)))) yield value;
  }

  #endRun(): void {
    const start = this.list.end;
    for (const keyed of this.#unsorted.sort(([a], [b]) => (a < b ? -1 : 1))) this.list.push(keyed);
    this.#runs.push([start, this.list.end]);
    this.#unsorted = [];
  }
}

function* merge<T>(runs: Array<Generator<Keyed<T>>>): Generator<Keyed<T>> {
  if (runs.length <= 1) return yield* runs[0] ?? [];
  const half = runs.length >> 1;
  const [left, right] = [merge(runs.slice(0, half)), merge(runs.slice(half))];
  let other = right.next();
  for (const keyed of left) {
    for (; !other.done && other.value[0] < keyed[0]; other = right.next()) yield other.value;
    yield keyed;
  }
  for (; !other.done; other = right.next()) yield other.value;
}
