import type { Virtual } from "ponder";
import type { ChainSettings } from "../app-settings.js";
import type config from "./config.mjs";
import { type Rows, rowsOf } from "./rows.mjs";
import { chainOf, rootChain } from "./settings.mjs";
import * as tables from "./tables.mjs";

export type Ponder = Virtual.Registry<typeof config, typeof tables>;
type Db = Virtual.Context<typeof config, typeof tables, Virtual.EventNames<typeof config>>["db"];

export const ZERO_ADDRESS = `0x${"0".repeat(40)}`;

/** More logs than any block can hold. */
const LOGS_PER_BLOCK = 1_000_000;

/** The log that is being handled, and where its effects go. */
export interface Scope {
  db: Rows;
  chain: ChainSettings;
  /** The contract that emitted it. */
  emitter: string;
  data: string;
  logIndex: number;
  transaction: string;
  /** The columns that date a row to this log's block. */
  now: { chain: number; since: number; sinceTime: number };
}

interface HandlerArguments {
  context: { db: Db; chain: { id: number } };
  event: {
    log: { address: string; data: string; logIndex: number };
    block: { number: bigint; timestamp: bigint };
    transaction: { hash: string };
  };
}

export function scopeOf({ context, event: { log, block, transaction } }: HandlerArguments): Scope {
  return {
    db: rowsOf(context.db),
    chain: chainOf(context.chain.id),
    emitter: log.address.toLowerCase(),
    data: log.data,
    logIndex: log.logIndex,
    transaction: transaction.hash,
    now: { chain: context.chain.id, since: Number(block.number), sinceTime: Number(block.timestamp) },
  };
}

export const sequenceOf = ({ now, logIndex }: Scope): number => now.since * LOGS_PER_BLOCK + logIndex;

export function eventId({ chain, now }: Scope, logIndex: number): string {
  return chain === rootChain ? `${now.since}-${logIndex}` : `${chain.id}-${now.since}-${logIndex}`;
}

type EventFields = Omit<
  typeof tables.event.$inferInsert,
  keyof Scope["now"] | "id" | "sequence" | "transaction"
> & {
  /** For a log that is several events. */
  id?: string;
};

export async function recordEvent(scope: Scope, fields: EventFields): Promise<void> {
  if (fields.account) await ensureAccount(scope, fields.account);
  const { db, now, logIndex, transaction } = scope;
  await db.insert(tables.event, {
    id: eventId(scope, logIndex),
    ...now,
    sequence: sequenceOf(scope),
    transaction,
    ...fields,
  });
}

export async function ensureAccount({ db, now }: Pick<Scope, "db" | "now">, id: string): Promise<void> {
  if (!(await db.find(tables.account, { id, chain: now.chain })))
    await db.insert(tables.account, { id, ...now });
}
