// What processes use, from Linux's /proc.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const TICKS_A_SECOND = 100;

/** Empty once the process has ended. */
function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function family(pid: number): number[] {
  const children = read(pid, `task/${pid}/children`).match(/\d+/g) ?? [];
  return [pid, ...children.flatMap((child) => family(Number(child)))];
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The time that a process and its children, living and ended, have spent on a core. */
export function cpuSeconds(pid: number): number {
  const ticks = (each: number): string[] => read(each, "stat").split(") ")[1]?.split(" ").slice(11, 15) ?? [];
  return sum(family(pid).flatMap(ticks).map(Number)) / TICKS_A_SECOND;
}

/** The peak resident sizes of a process and its living children, added. */
export function peakMegabytes(pid: number): number {
  const kilobytes = (each: number): number => Number(read(each, "status").match(/VmHWM:\s+(\d+)/)?.[1] ?? 0);
  return sum(family(pid).map(kilobytes)) / 1024;
}

/** The lengths of the files, without the room that geth reserves for its write-ahead logs. */
export const diskMegabytes = (path: string): number =>
  Number.parseInt(execFileSync("du", ["-sk", "--apparent-size", path], { encoding: "utf8" }), 10) / 1024;
