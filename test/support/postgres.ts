import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "pg";
import { claimPort } from "../../src/stack/ports";

export type Postgres = Awaited<ReturnType<typeof startPostgres>>;

/** Debian keeps the server's programs off the PATH. */
function program(name: string) {
  const root = "/usr/lib/postgresql";
  const versions = existsSync(root) ? readdirSync(root).sort((a, b) => Number(b) - Number(a)) : [];
  return versions.map((version) => join(root, version, "bin", name)).find(existsSync) ?? name;
}

/** A Postgres server of its own, in a temporary folder and on a free loopback port. */
export async function startPostgres() {
  // Postgres refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  const folder = mkdtempSync(join(tmpdir(), "namestead-postgres-"));
  if (user) chownSync(folder, user.uid, user.gid);

  const data = join(folder, "data");
  const port = await claimPort(0, "");
  const run = (name: string, ...args: string[]) =>
    execFileSync(program(name), ["-D", data, ...args], { ...user, cwd: folder, stdio: "pipe" });
  const up = () =>
    run("pg_ctl", "start", "-w", "-l", join(folder, "log"), "-o", `-p ${port} -h 127.0.0.1 -k ${folder}`);
  const down = () => run("pg_ctl", "stop", "-w", "-m", "immediate");
  const stop = () => {
    process.off("exit", stop);
    if (existsSync(join(data, "postmaster.pid"))) down();
    rmSync(folder, { recursive: true, force: true });
  };

  run("initdb", "-U", "namestead", "-A", "trust", "-E", "UTF8", "--no-sync");
  process.once("exit", stop);
  up();

  let databases = 0;
  const urlOf = (database: string) => `postgres://namestead:hunter2@127.0.0.1:${port}/${database}`;
  return {
    up,
    down,
    stop,
    /** Makes an empty database and returns its URL. */
    async createDatabase() {
      const name = `test_${++databases}`;
      await query(urlOf("postgres"), `create database ${name}`);
      return urlOf(name);
    },
  };
}

export async function query(connectionString: string, sql: string, values?: unknown[]) {
  const client = new Client({ connectionString });
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}
