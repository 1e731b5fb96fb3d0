import { TemporaryFile } from "./temporary-file";

const NEWLINE = 0x0a;
const BYTES_FOR_ONE = 512;
const BYTES_FOR_MANY = 16 * 1024;

/** A list in a temporary file, with a line of JSON for each value. */
export class DiskList<T> implements Iterable<T> {
  readonly #file = new TemporaryFile();
  readonly #window = Buffer.allocUnsafe(BYTES_FOR_ONE);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  /** The position that the next value gets. */
  get end(): number {
    return this.#file.size;
  }

  push(value: T): void {
    this.#file.append(`${JSON.stringify(value)}\n`);
    this.#length++;
  }

  at(position: number): T {
    const lines = this.#readLines(this.#window, position);
    return JSON.parse(lines.toString("utf8", 0, lines.indexOf(NEWLINE)));
  }

  /** The values from one position up to another. */
  *between(start: number, end: number): Generator<T> {
    const window = Buffer.allocUnsafe(BYTES_FOR_MANY);
    for (let position = start; position < end; ) {
      const lines = this.#readLines(window, position);
      for (let from = 0; from < lines.length && position + from < end; ) {
        const to = lines.indexOf(NEWLINE, from);
        yield JSON.parse(lines.toString("utf8", from, to));
        from = to + 1;
      }
      position += lines.length;
    }
  }

  [Symbol.iterator](): Iterator<T> {
    return this.between(0, this.end);
  }

  close(): void {
    this.#file.close();
  }

  /** The whole lines that fit the window, or at least one. */
  #readLines(window: Buffer, position: number): Buffer {
    const size = this.#file.read(window, position);
    if (size === 0) throw new RangeError(`No value is at position ${position}.`);
    const last = window.lastIndexOf(NEWLINE, size - 1);
    return last < 0
      ? this.#readLines(Buffer.allocUnsafe(4 * window.length), position)
      : window.subarray(0, last + 1);
  }
}
