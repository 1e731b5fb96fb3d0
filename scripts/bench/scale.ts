// How backfill and queries on Postgres grow from 10,000 names to 100,000. It reads memory from Linux's /proc.
import { readFileSync } from "node:fs";
import { ZeroAddress } from "ethers";
import { namehash } from "../../src/names/hash";
import { type Deployment, startDeployment } from "../../test/support/deployment";
import { query, startPostgres } from "../../test/support/postgres";
import { type Server, startServer } from "../../test/support/server";
import { labelOf, ownerOf, populate } from "./populate";
import { atMost, figure, type Measurement, report } from "./report";
import { percentile, secondsFor, untilReady } from "./timing";

const SIZES = [10_000, 100_000] as const;
const SAMPLES = 500;
const WARM_UP = 100;

const FIELDS = "name createdAt owner { id } resolvedAddress { id } registration { registrationDate }";

/** The filter that ensjs's `getSubnames` sends for the page after a name. */
const after = (name: string): string => `{ and: [
  { name_gt: "${name}" }
  { or: [{ expiryDate_gt: ${Math.floor(Date.now() / 1000)} }, { expiryDate: null }] }
  { or: [{ owner_not: "${ZeroAddress}" }, { resolver_not: null }] }
] }`;

/** Each takes the number of a name that exists. Only the last has no target. */
const QUERIES: Record<string, (index: number) => string> = {
  "a name lookup": (index) =>
    `{ domains(where: { name: "${labelOf(index)}.test" }) { ${FIELDS} resolver { texts coinTypes } } }`,
  "a page of an owner's names": (index) =>
    `{ domains(first: 50, orderBy: name, where: { owner: "${ownerOf(index)}" }) { ${FIELDS} } }`,
  "a page of subnames": (index) =>
    `{ domain(id: "${namehash("test")}") { subdomains(first: 50, orderBy: name, where: ${after(labelOf(index))}) { ${FIELDS} } } }`,
  "a substring search": (index) =>
    `{ domains(first: 50, orderBy: name, where: { name_contains: "${labelOf(index).slice(-6)}" }) { ${FIELDS} } }`,
};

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

/** The 95th percentile in milliseconds for each index. They take turns, so that they meet the same noise. */
async function measure(indexes: Indexed[], queryFor: (index: number) => string): Promise<number[]> {
  const samples = indexes.map((): number[] => []);
  for (let sample = 0; sample < WARM_UP + SAMPLES; sample++) {
    for (const [which, { names, server }] of indexes.entries()) {
      const text = queryFor((sample * 7919) % names);
      const start = performance.now();
      const answer = await server.query(text);
      samples[which]?.push(performance.now() - start);
      if (!JSON.stringify(answer).includes("account-")) throw new Error(`No name matches ${text}`);
    }
  }
  return samples.map((times) => percentile(times.slice(WARM_UP), 0.95));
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
  for (const [what, queryFor] of Object.entries(QUERIES))
    compare(`${what}, p95 ms`, await measure(indexes, queryFor), what.includes("search") ? undefined : 2);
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
