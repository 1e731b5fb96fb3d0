type Cleanup = () => void | Promise<void>;

/** The life of a command that runs until it is stopped. */
export interface Lifetime {
  /** Runs `cleanup` at the end. Cleanups run in the reverse of the order in which they were added. */
  onEnd(cleanup: Cleanup): void;
  /** Ends the command with an error when `failure` rejects. */
  dependOn(failure: Promise<never>): void;
  /** Aborted once the end has begun, so that slow work at the start can give up. */
  signal: AbortSignal;
}

/** Runs `start`, waits for Ctrl-C, a termination signal or a failure, then cleans up. */
export async function runUntilStopped(start: (lifetime: Lifetime) => Promise<void>): Promise<void> {
  const cleanups: Cleanup[] = [];
  const errors: unknown[] = [];
  const controller = new AbortController();
  const ended = new Promise((resolve) => controller.signal.addEventListener("abort", resolve));
  const fail = (error: unknown): void => {
    if (!controller.signal.aborted) errors.push(error);
    controller.abort();
  };
  // npm passes Ctrl-C on, so it can come twice. The handlers stay, and the second changes nothing.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => controller.abort());

  await start({
    onEnd: (cleanup) => cleanups.unshift(cleanup),
    dependOn: (failure) => failure.catch(fail),
    signal: controller.signal,
  }).catch(fail);
  await ended;

  for (const cleanup of cleanups) {
    try {
      await cleanup();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
