import { once } from "node:events";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { dirname, join } from "node:path";
import { hasCode, NamesteadError } from "../errors";
import { LOOPBACK, listen } from "./ports";

/**
 * Takes the folder `path` for this process, and returns the function that gives it up.
 *
 * Each contender leaves a file named after its process id and a port that it holds open, then looks
 * for others. The port tells a live holder from a killed one whose id is in use again.
 */
export async function takeLock(path: string): Promise<() => Promise<void>> {
  const beacon = createServer((socket) => socket.destroy()).unref();
  const own = `${process.pid}-${await listen(beacon, 0, LOOPBACK, "--home")}`;
  const release = async (): Promise<void> => {
    beacon.close();
    await rm(join(path, own), { force: true });
  };

  await mkdir(path, { recursive: true });
  await writeFile(join(path, own), "");
  for (const other of (await readdir(path)).filter((entry) => entry !== own)) {
    const [pid, port] = other.split("-").map(Number);
    if (pid && port && (await isAlive(pid, port))) {
      await release();
      throw new NamesteadError(
        `Namestead is already running on ${dirname(path)} (process ${pid}). Stop it, or choose another folder with --home.`,
      );
    }
    await rm(join(path, other), { force: true });
  }
  return release;
}

async function isAlive(pid: number, port: number): Promise<boolean> {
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
