// As ./scale, up to a million names. A run that is stopped goes on where it was.
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { measureGrowth } from "./growth/measure";

const folder = resolve(process.env.BENCH_FOLDER ?? join(tmpdir(), "namestead-million"));
console.error(`The chains, databases and figures are kept in ${folder}. Delete it to start afresh.`);

void measureGrowth({ sizes: [10_000, 100_000, 1_000_000], folder });
