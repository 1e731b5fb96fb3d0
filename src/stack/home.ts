import { join } from "node:path";

export const DEFAULT_HOME = ".namestead";

/** What Namestead keeps in its home folder. */
export function homePaths(
  home: string,
): Record<"chain" | "manifest" | "stack" | "lock" | "index" | "loginKey" | "commitments", string> {
  return {
    /** The embedded chain, in the format of Anvil's `--state`. */
    chain: join(home, "chain.json"),
    manifest: join(home, "deployment.json"),
    /** The chain's URL, for other commands. It counts only while `up` holds the lock. */
    stack: join(home, "stack.json"),
    lock: join(home, "lock"),
    index: join(home, "index"),
    loginKey: join(home, "login-key.json"),
    /** The secrets of the `.eth` registrations that are under way. */
    commitments: join(home, "commitments"),
  };
}
