import { once } from "node:events";
import { rmSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { dirname, join } from "node:path";
import { hasCode, NamesteadError } from "../errors";
import { LOOPBACK, listen } from "./ports";

// A lock is a folder. Each contender leaves a file in it, named after its process id and a port that it
// holds open, then looks for others. The port tells a live holder from a killed one whose id is reused.

export interface Lock {
  /** Whether the last holder was killed. */
  wasAbandoned: boolean;
  release(): void;
}

/** Takes the lock until it is released or the process exits. Throws when another process has it. */
export async function takeLock(path: string): Promise<Lock> {
  const beacon = createServer((socket) => socket.destroy()).unref();
  const own = `${process.pid}-${await listen(beacon, 0, LOOPBACK, "--home")}`;
  const release = (): void => {
    process.off("exit", release);
    beacon.close();
    rmSync(join(path, own), { force: true });
  };

  await mkdir(path, { recursive: true });
  await writeFile(join(path, own), "");
  process.once("exit", release);

  const others = (await readdir(path)).filter((entry) => entry !== own);
  for (const other of others) {
    if (await isAlive(other)) {
      release();
      throw new NamesteadError(
        `Namestead is already running on ${dirname(path)} (process ${Number.parseInt(other, 10)}). Stop it, or choose another folder with --home.`,
      );
    }
  }
  for (const other of others) await rm(join(path, other), { force: true });
  return { wasAbandoned: others.length > 0, release };
}

export async function inspectLock(path: string): Promise<"free" | "held" | "abandoned"> {
  const entries = await readdir(path).catch(() => []);
  if (entries.length === 0) return "free";
  return (await Promise.all(entries.map(isAlive))).includes(true) ? "held" : "abandoned";
}

async function isAlive(entry: string): Promise<boolean> {
  const [pid, port] = entry.split("-").map(Number);
  if (!pid || !port) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (!hasCode(error, "EPERM")) return false;
  }
  const socket = connect(port, LOOPBACK);
  const connected = await once(socket, "connect").then(
    () => true,
    () => false,
  );
  socket.destroy();
  return connected;
}
