import { fits, type Limits, type Stage, sum } from "../../chain/send/batches";
import { type CallItem, multicallJob, together } from "../../chain/send/multicall";

/** Calls to one contract that may be mined in any order, once the steps before have been. */
export interface Step {
  to: string;
  calls: CallItem[];
  /** These open and close every transaction of the step, so that no block ends between them. */
  before?: CallItem[];
  after?: CallItem[];
  /** For a contract without `multicall`. */
  oneByOne?: boolean;
}

/** A stage for each step. Small steps in a row share a transaction, which keeps them in order. */
export function toStages(steps: readonly Step[], { smallBatch }: Limits): Stage[] {
  const stages: Stage[] = [];
  let open: { to: string; calls: CallItem[] } | undefined;
  const close = (): void => {
    if (!open) return;
    const { to, calls } = open;
    stages.push([multicallJob(to, [{ ...sum(calls), data: () => encode(calls) }])]);
    open = undefined;
  };

  for (const { to, calls, before = [], after = [], oneByOne } of steps) {
    if (calls.length === 0) continue;
    const whole = [...before, ...calls, ...after];
    if (open && (open.to !== to || !fits(sum([...open.calls, ...whole]), smallBatch))) close();

    if (!oneByOne && fits(sum(whole), smallBatch)) open = { to, calls: [...(open?.calls ?? []), ...whole] };
    else {
      const job = multicallJob(to, calls);
      stages.push([
        { ...job, oneByOne, encode: (batch: CallItem[]) => encode([...before, ...batch, ...after]) },
      ]);
    }
  }
  close();
  return stages;
}

const encode = (calls: readonly CallItem[]): string => together(calls.map(({ data }) => data()));
