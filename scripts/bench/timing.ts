import { poll } from "../../src/chain/wait";

const PATIENCE_MS = 30 * 60_000;

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? Number.NaN;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);

/** Waits until `holds` does. A failure counts as "not yet". */
export async function until(holds: () => Promise<boolean>): Promise<void> {
  const held = await poll(
    () =>
      holds().then(
        (answer) => answer || undefined,
        () => undefined,
      ),
    PATIENCE_MS,
  );
  if (!held) throw new Error("The benchmark has waited for half an hour");
}

export const untilReady = (url: string): Promise<void> => until(async () => (await fetch(`${url}/ready`)).ok);
