// Makes backfill quick, in memory that does not grow with the chain.

import { setFlagsFromString } from "node:v8";
import { writeRowsInBulk } from "./bulk-rows.mjs";
import { writeLogsInPages } from "./paged-logs.mjs";

// Far below its limit, V8 lets the heap grow fourfold between collections. A lower limit would refuse a large block.
setFlagsFromString("--heap-growing-percent=50");

writeLogsInPages();
writeRowsInBulk();
