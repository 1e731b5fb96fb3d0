import { NodeUnreachableError } from "../chain/node";

export interface Finding {
  /** A warning is a choice that works but may not be meant. */
  status: "ok" | "warning" | "problem";
  message: string;
  /** How to mend it. */
  fix?: string;
}

export const ok = (message: string): Finding => ({ status: "ok", message });
export const warning = (message: string, fix: string): Finding => ({ status: "warning", message, fix });
export const problem = (message: string, fix: string): Finding => ({ status: "problem", message, fix });

export const RUN_DEPLOY = 'Run "namestead deploy" with the key of the root\'s owner.';
export const RUN_UPGRADE =
  'Run "namestead deploy --upgrade" with the key of the root\'s owner, and give your apps the new manifest.';

/** Whether `reading` gives what is `wanted`. A contract that does not answer is a problem too. */
export async function expect(
  subject: string,
  reading: Promise<string | null>,
  wanted: string,
  fix = RUN_DEPLOY,
): Promise<Finding> {
  const found = await reading.catch((error: unknown) => {
    if (error instanceof NodeUnreachableError) throw error;
    return "unreadable";
  });
  return found === wanted
    ? ok(`${subject} is ${wanted}`)
    : problem(`${subject} is ${found ?? "not set"}, and should be ${wanted}`, fix);
}
