/** The values in arrays of `size`, of which the last may be shorter. The default is what one `eth_call` reads. */
export function* chunksOf<T>(values: Iterable<T>, size = 1000): Generator<T[]> {
  let chunk: T[] = [];
  for (const value of values) {
    if (chunk.push(value) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

const PIECE_LENGTH = 32_768;

/** The same text in pieces that are long enough to be worth a write each. */
export function* joined(pieces: Iterable<string>): Generator<string> {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < PIECE_LENGTH) continue;
    yield text;
    text = "";
  }
  if (text !== "") yield text;
}
