import { mkdir, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { hasCode, messageOf, NamesteadError } from "./errors";
import { decodeUnicode } from "./unicode";

/** The JSON in a file, or undefined when there is no such file. */
export async function readJsonFile(path: string): Promise<unknown> {
  try {
    const text = decodeUnicode(await readFile(path));
    if (text === undefined) throw new NamesteadError("it is not UTF-8. Save it as UTF-8");
    return JSON.parse(text);
  } catch (cause) {
    if (hasCode(cause, "ENOENT")) return undefined;
    // A syntax error quotes the file, which may be a key file given by mistake.
    const reason = cause instanceof SyntaxError ? "it is not valid JSON" : messageOf(cause);
    throw new NamesteadError(`Cannot read ${path}: ${reason}.`, { cause });
  }
}

/** Replaces a file in one step, so that a crash leaves the old content or the new. */
export async function replaceFile(path: string, content: string | Buffer, mode?: number): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, content, { mode });
  } catch (cause) {
    throw new NamesteadError(`Cannot write ${path}: ${messageOf(cause)}.`, { cause });
  }
}

export const writeJsonFile = (path: string, json: unknown): Promise<void> =>
  replaceFile(path, `${JSON.stringify(json, null, 2)}\n`);
