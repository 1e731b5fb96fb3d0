import { crc32 } from "node:zlib";

/** A Bloom filter's size, 4 MB. It errs for one key in 1,100 at a million keys, and for one in five at ten million. */
const BITS = 2 ** 25;

/** A set of keys in a fixed space. It may claim a key that it lacks, which costs one needless query. */
export class KeyFilter {
  readonly #words = new Int32Array(BITS / 32);

  add(key: string): void {
    for (const bit of bitsOf(key)) this.#words[bit >>> 5] = (this.#words[bit >>> 5] ?? 0) | (1 << bit);
  }

  mayHave(key: string): boolean {
    return bitsOf(key).every((bit) => (this.#words[bit >>> 5] ?? 0) & (1 << bit));
  }
}

function bitsOf(key: string): number[] {
  const hash = crc32(key);
  // Each odd factor mixes the hash in its own way, and the top 25 bits are the best mixed.
  return [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35].map((factor) => Math.imul(hash, factor) >>> 7);
}
