import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../errors";
import { UnavailableError } from "./http";
import { useServer } from "./server";

export interface Loading<T> {
  /** Undefined until the first answer. */
  data?: T;
  error?: string;
}

/**
 * Loads what `key` names, and again with each indexed block or, for what is costly, only when one of `causes`
 * changes. The last answer stays until the next has come.
 */
export function useLoad<T>(key: string, load: () => Promise<T>, causes?: unknown[]): Loading<T> {
  const { status, isReachable } = useServer();
  const moment = JSON.stringify([
    isReachable,
    status.ready,
    causes ?? status.chains.map(({ indexedBlock }) => indexedBlock),
  ]);
  const [result, setResult] = useState<Loading<T> & { key: string }>();
  const turns = useRef({ asked: 0, shown: 0 });

  // `key` stands for all that `load` depends on.
  useEffect(() => {
    if (!isReachable && result?.key === key) return;
    const turn = ++turns.current.asked;
    // On a fast chain, each answer comes after the next question. It still counts, unless overtaken.
    const show = (next: Loading<T>): void => {
      if (turn < turns.current.shown) return;
      turns.current.shown = turn;
      setResult((last) => ({ key, data: last?.key === key ? last.data : undefined, ...next }));
    };
    load().then(
      (data) => show({ data }),
      // The banner speaks for an index that is not ready, and this loads again once it is.
      (error: unknown) =>
        show(error instanceof UnavailableError && !status.ready ? {} : { error: messageOf(error) }),
    );
  }, [key, moment]);

  return result?.key === key ? result : {};
}
