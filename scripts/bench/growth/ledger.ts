import { readJsonFile, writeJsonFile } from "../../../src/files";
import { cpuSeconds, peakMegabytes } from "./usage";

const SAMPLE_MS = 100;
const SAMPLES_A_SAVE = 20;

/** What a step has taken, over all the runs that have worked on it. */
export interface Spent {
  seconds: number;
  /** For each program that took part. */
  cpuSeconds: Record<string, number>;
  /** Of the command and its children. */
  peakMegabytes: number;
  isDone: boolean;
}

/** The process ids of the command that is measured, and of the servers that work for it. */
export type Programs = { namestead: number } & Record<string, number>;

/** The figures of each step, in a file, so that a run that is stopped can go on. */
export class Ledger {
  private constructor(
    private readonly path: string,
    readonly steps: Record<string, Spent>,
  ) {}

  static async open(path: string): Promise<Ledger> {
    return new Ledger(path, ((await readJsonFile(path)) ?? {}) as Record<string, Spent>);
  }

  isDone(step: string): boolean {
    return this.steps[step]?.isDone ?? false;
  }

  /** Adds what `programs` use until `work` ends to the figures of `step`, which is done if it succeeds. */
  async measure(step: string, programs: Programs, work: Promise<unknown>): Promise<void> {
    const spent = this.steps[step] ?? { seconds: 0, cpuSeconds: {}, peakMegabytes: 0, isDone: false };
    this.steps[step] = Object.assign(spent, { isDone: false });
    const start = performance.now() - spent.seconds * 1000;
    const clocks = Object.entries(programs).map(([name, pid]) => ({
      name,
      pid,
      offset: (spent.cpuSeconds[name] ?? 0) - cpuSeconds(pid),
    }));
    const sample = (): void => {
      spent.seconds = (performance.now() - start) / 1000;
      spent.peakMegabytes = Math.max(spent.peakMegabytes, peakMegabytes(programs.namestead));
      for (const { name, pid, offset } of clocks)
        spent.cpuSeconds[name] = Math.max(spent.cpuSeconds[name] ?? 0, offset + cpuSeconds(pid));
    };

    let samples = 0;
    const timer = setInterval(() => {
      sample();
      if (++samples % SAMPLES_A_SAVE === 0) void writeJsonFile(this.path, this.steps);
    }, SAMPLE_MS);
    try {
      await work;
      spent.isDone = true;
    } finally {
      clearInterval(timer);
      sample();
      await writeJsonFile(this.path, this.steps);
    }
  }
}
