/** A failure whose message says, in full, what happened and what to do next. It needs no stack trace. */
export class NamesteadError extends Error {
  override name = "NamesteadError";
}

/** A flag, argument or setting is wrong. The command line exits with 2 for these. */
export class UsageError extends NamesteadError {
  override name = "UsageError";
}

/** The message of anything thrown, preferring the short form that ethers and viem offer. */
export function messageOf(error: unknown): string {
  // Wallets throw plain objects.
  if (typeof error !== "object" || error === null || !("message" in error)) return String(error);
  return "shortMessage" in error && typeof error.shortMessage === "string"
    ? error.shortMessage
    : String(error.message);
}

/** Whether `error` is a Node.js system error with this code, such as `ENOENT`. */
export function hasCode(error: unknown, code: string): boolean {
  return typeof error === "object" && error !== null && "code" in error && error.code === code;
}
