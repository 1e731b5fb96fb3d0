import { join } from "node:path";

/** ensjs is an ES module, and follows a lookup only with a client from the same build of viem as its own. */
export const esm: typeof import("viem") = require(join(require.resolve("viem"), "../../_esm/index.js"));
