import { type Log, type LogFilter, readLogs, streamLogs } from "../../chain/logs";
import type { Context } from "../context";

/** Nodes cap the alternatives for one topic. Beyond this, one pass over all logs is also cheaper than many. */
export const MAX_TOPICS = 100;

/** A contract whose logs are read, and the block from which it has any. */
export type LogSource = Omit<LogFilter, "topics">;

/** The logs of `events` whose first argument is one of `nodes`. */
export async function readLogsAbout(
  { rpc }: Context,
  source: LogSource,
  events: string[],
  nodes: readonly string[],
): Promise<Log[]> {
  const wanted = new Set(nodes);
  if (wanted.size === 0) return [];
  const isWanted = ({ topics }: Log): boolean => wanted.has(topics[1] ?? "");
  if (wanted.size <= MAX_TOPICS)
    return (await readLogs(rpc, { ...source, topics: [events, [...wanted]] })).filter(isWanted);

  const logs: Log[] = [];
  for await (const log of streamLogs(rpc, { ...source, topics: [events] })) if (isWanted(log)) logs.push(log);
  return logs;
}

export function publicResolverLogs({ manifest }: Context): LogSource {
  const { address, blockNumber } = manifest.contracts.PublicResolver;
  return { address, fromBlock: blockNumber };
}
