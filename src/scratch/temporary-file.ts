import { randomUUID } from "node:crypto";
import { appendFileSync, closeSync, openSync, readSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, NamesteadError } from "../errors";

const BUFFER_BYTES = 256 * 1024;

/**
 * Bytes that are only added to. The newest wait in a buffer, so a small run opens no file. The file loses its name
 * as soon as it is open, so nothing is left of it however the process ends.
 */
export class TemporaryFile {
  readonly #buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  #buffered = 0;
  #written = 0;
  #descriptor: number | undefined;

  get size(): number {
    return this.#written + this.#buffered;
  }

  append(text: string): void {
    // No UTF-16 unit takes more than three bytes.
    const most = 3 * text.length;
    if (this.#buffered + most > BUFFER_BYTES) {
      this.#write(this.#buffer.subarray(0, this.#buffered));
      this.#buffered = 0;
    }
    if (most > BUFFER_BYTES) this.#write(Buffer.from(text));
    else this.#buffered += this.#buffer.write(text, this.#buffered);
  }

  /** Returns how many bytes it put `into`. What was appended in one piece is cut short only for lack of room. */
  read(into: Buffer, position: number): number {
    if (position < this.#written) return readSync(this.#descriptor as number, into, 0, into.length, position);
    return this.#buffer.copy(into, 0, position - this.#written, this.#buffered);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #write(bytes: Buffer): void {
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `namestead-${randomUUID()}`);
        this.#descriptor = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      appendFileSync(this.#descriptor, bytes);
      this.#written += bytes.length;
    } catch (cause) {
      throw new NamesteadError(
        `Cannot write a temporary file in ${tmpdir()}: ${messageOf(cause)}. Set TMPDIR to a folder with room.`,
        { cause },
      );
    }
  }
}
