import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Pglite } from "./internals.mjs";

const TAR_BLOCK = 512;

/**
 * PGlite takes extensions as an option of its constructor, and Ponder passes none on. So pg_trgm's files
 * are put where that option would put them. They are in memory, and must be put there at each start.
 */
export async function enableTrigrams(pglite: Pglite, archive: string): Promise<void> {
  const { FS, WASM_PREFIX } = pglite.Module;
  for (const [path, content] of filesIn(gunzipSync(readFileSync(archive))))
    FS.writeFile(`${WASM_PREFIX}/${path}`, content);
  await pglite.query("create extension if not exists pg_trgm schema public");
}

/** A tar file's entry is a block with its path, size and type at fixed places, and then its content. */
function* filesIn(tar: Buffer): Generator<[string, Buffer]> {
  for (let header = 0; tar[header]; ) {
    const field = (start: number, end: number): string =>
      tar.toString("utf8", header + start, header + end).replace(/\0.*/s, "");
    const [start, size] = [header + TAR_BLOCK, Number.parseInt(field(124, 136), 8)];
    if (field(156, 157) === "0") yield [field(0, 100), tar.subarray(start, start + size)];
    header = start + Math.ceil(size / TAR_BLOCK) * TAR_BLOCK;
  }
}
