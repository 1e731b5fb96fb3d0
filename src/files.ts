import { chmod, constants, mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { hasCode, messageOf, NamesteadError } from "./errors";
import { decodeUnicode } from "./unicode";

/** The JSON in a file, or undefined when there is no such file. */
export async function readJsonFile(path: string): Promise<unknown> {
  try {
    const text = decodeUnicode(await readFile(path));
    if (text === undefined) throw new NamesteadError("it is not UTF-8. Save it as UTF-8");
    return parseJson(text);
  } catch (cause) {
    if (hasCode(cause, "ENOENT")) return undefined;
    throw new NamesteadError(`Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  }
}

/** What it throws follows "Cannot read the file:". */
export function parseJson(text: string): unknown {
  if (text.trim() === "") throw new NamesteadError("it is empty, which is not valid JSON");
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the file, which may be a key file given by mistake.
    const position = String(error).match(/at position (\d+)/)?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}` : "";
    throw new NamesteadError(
      `it is not valid JSON${where}. Look for a comment, a stray comma or a missing bracket`,
    );
  }
}

type Pieces = Iterable<string | Uint8Array>;

/** Replaces a file in one step, so that a crash leaves the old content or the new. */
export async function replaceFile(
  path: string,
  content: string | Buffer | Pieces,
  mode?: number,
): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    if (typeof content === "string" || Buffer.isBuffer(content))
      await writeFileAtomic(path, content, { mode });
    // The library takes no stream. It waits for this hook, and then syncs and renames what we wrote.
    else await writeFileAtomic(path, "", { mode, tmpfileCreated: (draft) => fill(draft, content) });
  } catch (cause) {
    throw new NamesteadError(`Cannot write ${path}: ${messageOf(cause)}.`, { cause });
  }
}

async function fill(draft: string, pieces: Pieces): Promise<void> {
  // The draft of a read-only file is read-only too, and gets that mode back afterwards.
  const { mode } = await stat(draft);
  if (!(mode & constants.S_IWUSR)) await chmod(draft, mode | constants.S_IWUSR);
  await writeFile(draft, pieces);
}

export const writeJsonFile = (path: string, json: unknown): Promise<void> =>
  replaceFile(path, `${JSON.stringify(json, null, 2)}\n`);
