import { join } from "node:path";
import { query, startPostgres } from "../../../test/support/postgres";
import { startServer } from "../../../test/support/server";
import "../../build-geth";
import { measureQueries } from "../queries";
import { atMost, figure, type Measurement, report } from "../report";
import { untilReady } from "../timing";
import { measureFailover } from "./failover";
import type { Spent } from "./ledger";
import { openSite, type Site } from "./site";
import { applyNames, backfill, exportNames } from "./steps";
import { diskMegabytes } from "./usage";

/** What one would give Postgres on a machine of this size. Its defaults suit a far smaller one. */
const POSTGRES = { shared_buffers: "2GB", maintenance_work_mem: "512MB", max_wal_size: "4GB" };

export interface Growth {
  /** Each is ten times the one before. */
  sizes: number[];
  /** Where the chains, the databases and the figures are kept. A run goes on from what it finds there. */
  folder: string;
}

/** A figure at each size, and the most that it may grow on the way to a size. */
interface Row {
  what: string;
  values: number[];
  limit?(names: number): number;
}

/** Imports, indexes, queries and exports so many names on geth and Postgres, and reports how each figure grows. */
export async function measureGrowth({ sizes, folder }: Growth): Promise<void> {
  const stopping = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stopping.abort());

  const postgres = await startPostgres({ folder: join(folder, "postgres"), settings: POSTGRES });
  const sites: Site[] = [];
  try {
    for (const names of sizes) sites.push(await openSite(folder, names, postgres));
    for (const step of [applyNames, backfill, exportNames])
      for (const site of sites) await step(site, stopping.signal);

    const rows = [...stepRows(sites), ...(await diskRows(sites))];
    const servers = await Promise.all(sites.map((site) => startServer(site)));
    await Promise.all(servers.map(({ url }) => untilReady(url)));
    const served = servers.map(({ query }, index) => ({ names: sizes[index] ?? 0, query }));
    for (const { title, kind, p95 } of await measureQueries(served)) {
      const limit = (names: number): number => (names >= 1_000_000 && kind !== "search" ? 1.5 : 2);
      rows.push({ what: `${title}, p95 ms`, values: p95, limit });
    }
    report(
      `geth and Postgres at ${sizes.map(figure).join(" → ")} names`,
      rows.flatMap((row) => linesOf(row, sizes)),
    );

    const [site, server] = [sites.at(-1), servers.pop()];
    await Promise.all(servers.map((other) => other.stop()));
    if (site && server)
      report(`Two servers, one killed, at ${figure(site.names)} names`, await measureFailover(site, server));
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
    console.error(`Stopped. What is done is kept in ${folder}.`);
    process.exitCode = 130;
  } finally {
    // Only a geth that is shut down keeps its last blocks.
    for (const { geth } of sites) await geth.down().then(geth.stop);
    postgres.stop();
  }
}

function stepRows(sites: Site[]): Row[] {
  return ["apply", "backfill", "export"].flatMap((step) => {
    const parts = sites.map(({ ledger }) =>
      Object.entries(ledger.steps).flatMap(([name, spent]) => (name.startsWith(step) ? spent : [])),
    );
    const totals = (of: (spent: Spent) => number): number[] =>
      parts.map((each) => each.reduce((total, spent) => total + of(spent), 0));
    const programs = step === "backfill" ? ["namestead", "geth", "postgres"] : ["namestead", "geth"];
    return [
      {
        what: `${step}, seconds`,
        values: totals(({ seconds }) => seconds),
        limit: step === "backfill" ? () => 12 : undefined,
      },
      ...programs.map((program) => ({
        what: `  CPU seconds of ${program}`,
        values: totals(({ cpuSeconds }) => cpuSeconds[program] ?? 0),
      })),
      {
        what: "  peak memory of namestead, MB",
        values: parts.map((each) => Math.max(...each.map(({ peakMegabytes }) => peakMegabytes))),
        limit: step === "apply" ? undefined : () => 1.5,
      },
    ];
  });
}

async function diskRows(sites: Site[]): Promise<Row[]> {
  const sizeOf = async ({ env }: Site): Promise<number> =>
    Number((await query(env.DATABASE_URL, "select pg_database_size(current_database()) as n"))[0].n) /
    2 ** 20;
  const inFolder = (name: string): number[] => sites.map(({ folder }) => diskMegabytes(join(folder, name)));
  return [
    { what: "the chain on disk, MB", values: inFolder("geth") },
    { what: "the database with the RPC cache, MB", values: await Promise.all(sites.map(sizeOf)) },
    { what: "the exported file, MB", values: inFolder("export.csv") },
  ];
}

function linesOf({ what, values, limit }: Row, sizes: number[]): Measurement[] {
  const measured = values.map((value) => figure(Number(value.toPrecision(3)))).join(" → ");
  const growths = sizes.slice(1).flatMap((names, before) => {
    const [small = 0, large = 0] = values.slice(before);
    return limit ? atMost(`    growth to ${figure(names)}`, large / small, limit(names)) : [];
  });
  return [{ what, measured }, ...growths];
}
