import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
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

export interface PostgresOptions {
  /** Keeps the databases there, and goes on with any that it holds. Otherwise they are removed at the end. */
  folder?: string;
  settings?: Record<string, string>;
}

/** A Postgres server of its own, on a free loopback port. */
export async function startPostgres({ folder: kept, settings = {} }: PostgresOptions = {}) {
  // Postgres refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  const folder = kept ?? mkdtempSync(join(tmpdir(), "namestead-postgres-"));
  mkdirSync(folder, { recursive: true });
  if (user) chownSync(folder, user.uid, user.gid);

  const data = join(folder, "data");
  const port = await claimPort(0, "");
  const run = (name: string, ...args: string[]) =>
    execFileSync(program(name), ["-D", data, ...args], { ...user, cwd: folder, stdio: "pipe" });
  const flags = Object.entries(settings).map(([name, value]) => `-c ${name}=${value}`);
  const options = [`-p ${port} -h 127.0.0.1 -k ${folder}`, ...flags].join(" ");
  const up = () => run("pg_ctl", "start", "-w", "-t", "600", "-l", join(folder, "log"), "-o", options);
  const down = () => run("pg_ctl", "stop", "-w", "-m", kept ? "fast" : "immediate");
  const pidFile = join(data, "postmaster.pid");
  const pid = () => Number.parseInt(readFileSync(pidFile, "utf8"), 10);
  const stop = () => {
    process.off("exit", stop);
    if (existsSync(pidFile)) down();
    if (!kept) rmSync(folder, { recursive: true, force: true });
  };

  if (!existsSync(data)) run("initdb", "-U", "namestead", "-A", "trust", "-E", "UTF8", "--no-sync");
  // The server outlives a run that is killed.
  else if (existsSync(pidFile) && existsSync(`/proc/${pid()}`)) down();
  process.once("exit", stop);
  up();

  let databases = 0;
  const urlOf = (database: string) => `postgres://namestead:hunter2@127.0.0.1:${port}/${database}`;
  return {
    up,
    down,
    stop,
    pid,
    /** Makes an empty database, unless there is one of that name, and returns its URL. */
    async createDatabase(name = `test_${++databases}`) {
      const found = await query(urlOf("postgres"), "select from pg_database where datname = $1", [name]);
      if (found.length === 0) await query(urlOf("postgres"), `create database ${name}`);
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
