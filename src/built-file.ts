import { dirname, join } from "node:path";

/** A file or folder within `dist`. The commands and the library are bundled, so `__dirname` would not lead there. */
export const builtFile = (path: string): string =>
  join(dirname(require.resolve("namestead/package.json")), "dist", path);
