import { homedir } from "node:os";
import { join } from "node:path";

export const GETH_VERSION = "1.17.10";

/** The build takes minutes, so its result is kept where every checkout finds it. */
export const GETH = join(
  process.env.XDG_CACHE_HOME || join(homedir(), ".cache"),
  `namestead/geth-${GETH_VERSION}/geth`,
);
