import { readFileSync } from "node:fs";
import { parse } from "dotenv";
import { hasCode, messageOf, UsageError } from "./errors";
import { decodeUnicode } from "./unicode";

/** Adds the settings in `.env` to the environment, where that does not have them. */
export function loadDotEnv(path = ".env", env = process.env): void {
  try {
    const bytes = readFileSync(path);
    const text = decodeUnicode(bytes);
    for (const [name, value] of Object.entries(parse(text ?? bytes))) {
      // A code page does no harm in a comment.
      if (text === undefined && value.includes("\ufffd") && env[name] === undefined)
        throw new Error(`the value of ${name} is not UTF-8. Save the file as UTF-8`);
      env[name] ??= value;
    }
  } catch (error) {
    if (hasCode(error, "ENOENT") || hasCode(error, "EISDIR")) return;
    throw new UsageError(`Cannot read ${path}: ${messageOf(error)}.`);
  }
}
