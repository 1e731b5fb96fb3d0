// A server that a benchmark measures. In a process of its own, its memory holds nothing of the clients'.
import { fork } from "node:child_process";
import { once } from "node:events";
import { agent } from "./load";

export interface MeasuredServer {
  url: string;
  /** After a garbage collection. */
  memory(): Promise<NodeJS.MemoryUsage>;
}

/** Runs `file`, which calls `announce`, for as long as `measure` takes. */
export async function withServer(
  file: string,
  args: string[],
  measure: (server: MeasuredServer) => Promise<void>,
): Promise<void> {
  const child = fork(file, args, { execArgv: [...process.execArgv, "--expose-gc"] });
  const hear = async <T>(): Promise<T> => (await once(child, "message"))[0];
  try {
    await measure({
      url: await hear(),
      memory() {
        child.send("memory");
        return hear();
      },
    });
  } finally {
    child.kill();
    agent.destroy();
  }
}

/** Tells the benchmark that started this process where the server is. */
export function announce(url: string): void {
  process.on("disconnect", () => process.exit());
  process.on("message", () => {
    globalThis.gc?.();
    process.send?.(process.memoryUsage());
  });
  process.send?.(url);
}
