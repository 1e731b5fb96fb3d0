import { homedir } from "node:os";
import { join } from "node:path";

/** A place for a tool that takes minutes to build or install, where every checkout finds it. */
export const inCache = (path: string) =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "namestead", path);
