// How importing, backfill, queries and export grow from 10,000 names to 100,000.
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measureGrowth } from "./growth/measure";

const folder = mkdtempSync(join(tmpdir(), "namestead-scale-"));
// Postgres may run as another user.
chmodSync(folder, 0o755);

void measureGrowth({ sizes: [10_000, 100_000], folder }).finally(() => rmSync(folder, { recursive: true }));
