import { availableParallelism, cpus } from "node:os";
import { table } from "../../src/cli/output";

/** One line of a benchmark's report. A figure that is only reported has no target. */
export interface Measurement {
  what: string;
  measured: string;
  target?: string;
  met?: boolean;
}

/** A number as the reports show it, such as 10,000 or 0.687. */
export const figure = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 3 });

export function atMost(what: string, value: number, limit: number): Measurement {
  return { what, measured: figure(value), target: `at most ${figure(limit)}`, met: value <= limit };
}

export function atLeast(what: string, value: number, limit: number): Measurement {
  return { what, measured: figure(value), target: `at least ${figure(limit)}`, met: value >= limit };
}

/** Prints each figure beside its target, and makes the process exit with 1 when one is missed. */
export function report(title: string, measurements: readonly Measurement[]): void {
  const rows = measurements.map(({ what, measured, target, met }) =>
    target === undefined ? [what, measured] : [what, measured, target, met ? "yes" : "NO"],
  );
  console.log(
    `${title} (${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version})\n`,
  );
  console.log(`${table([["what", "measured", "target", "met"], ...rows])}\n`);
  if (measurements.some(({ met }) => met === false)) process.exitCode = 1;
}
