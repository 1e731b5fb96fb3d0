// How backfill and queries on Postgres grow from 10,000 names to 100,000. It reads memory from Linux's /proc.
import { readFileSync } from "node:fs";
import { type Deployment, startDeployment } from "../../test/support/deployment";
import { query, startPostgres } from "../../test/support/postgres";
import { type Server, startServer } from "../../test/support/server";
import { populate } from "./populate";
import { measureQueries } from "./queries";
import { atMost, figure, type Measurement, report } from "./report";
import { secondsFor, untilReady } from "./timing";

const SIZES = [10_000, 100_000] as const;

interface Indexed {
  names: number;
  server: Server;
  seconds: number;
  peakMegabytes: number;
  diskMegabytes: number;
}

/** The high-water marks of the server and its Ponder process, added. */
function peakMegabytes(pid: number | undefined): number {
  const pids = [pid, ...readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ")];
  return pids.reduce<number>(
    (sum, each) =>
      sum + Number(readFileSync(`/proc/${each}/status`, "utf8").match(/VmHWM:\s+(\d+)/)?.[1]) / 1024,
    0,
  );
}

async function backfill(deployment: Deployment, names: number, databaseUrl: string): Promise<Indexed> {
  const env = { DATABASE_URL: databaseUrl };
  const starting = startServer(deployment, [], { env });
  const seconds = await secondsFor(async () => untilReady((await starting).url));
  const indexer = await starting;
  const peak = peakMegabytes(indexer.child.pid);
  // Replicas learn of the index from its next report.
  const server = await startServer(deployment, ["--no-index"], { env });
  await untilReady(server.url);
  await indexer.stop();

  const [{ bytes }] = await query(databaseUrl, "select pg_database_size(current_database()) as bytes");
  return { names, server, seconds, peakMegabytes: peak, diskMegabytes: Number(bytes) / 2 ** 20 };
}

async function main(): Promise<void> {
  const [postgres, deployment] = await Promise.all([startPostgres(), startDeployment({}, "--prune-history")]);
  const indexes: Indexed[] = [];
  for (const names of SIZES) {
    await populate(deployment, indexes.at(-1)?.names ?? 0, names);
    indexes.push(await backfill(deployment, names, await postgres.createDatabase()));
  }

  const rows: Measurement[] = [];
  const compare = (what: string, [small = 0, large = 0]: number[], limit?: number): void => {
    rows.push({
      what,
      measured: [small, large].map((value) => figure(Number(value.toPrecision(3)))).join(" → "),
    });
    if (limit) rows.push(atMost("  growth", large / small, limit));
  };
  compare(
    "backfill, seconds",
    indexes.map((index) => index.seconds),
    12,
  );
  const servers = indexes.map(({ names, server }) => ({ names, query: server.query }));
  for (const { title, p95 } of await measureQueries(servers)) compare(`${title}, p95 ms`, p95, 2);
  compare(
    "peak memory, MB",
    indexes.map((index) => index.peakMegabytes),
  );
  compare(
    "database with the RPC cache, MB",
    indexes.map((index) => index.diskMegabytes),
  );

  await Promise.all([...indexes.map(({ server }) => server.stop()), deployment.stop()]);
  postgres.stop();
  report(`Postgres at ${SIZES.map(figure).join(" and ")} names`, rows);
}

void main();
