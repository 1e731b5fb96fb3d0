import { existsSync } from "node:fs";
import { join } from "node:path";

/** A file of Ponder's package, whose exports hide it from `require.resolve`. */
export function ponderPath(file: string): string {
  const folders = (require.resolve.paths("ponder") ?? []).map((modules) => join(modules, "ponder"));
  return join(folders.find((folder) => existsSync(folder)) ?? "ponder", file);
}
