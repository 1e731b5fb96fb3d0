import type { Row } from "./app-settings";

/** How many characters of a name or label a sorted index holds. A btree entry cannot be of any length. */
export const SORTED_LENGTH = 100;

/** SQL for that part. */
export const sortedPrefix = (name: string): string => `left(${name}, ${SORTED_LENGTH})`;

/**
 * SQL for a list of a name's characters and of each two in a row, with a dot after its last label too.
 * "ab" becomes "a a ab b b. . .", and is cut at the spaces, which no name has.
 */
export const lettersAndPairs = (name: string): string =>
  `string_to_array(regexp_replace(${name} || '.', '.', E'\\\\& \\\\& \\\\&', 'g'), ' ')`;

/** The `rank` of a domain row. A deeper source outranks a shallower one. */
export const RANK = {
  /** A source's stand-in for its own name, shown only while no other chain has that name. */
  placeholder: 0,
  root: 1,
  beneath: (sourceName: string): number => 1 + sourceName.split(".").length,
};

/** The bit of `fuses` with which a wrapped name lapses at its expiry. */
export const PARENT_CANNOT_CONTROL = 0x10000;

/** What a reader must know about the chains in an index. */
export interface Layout {
  rootChainId: number;
  /** The node of each further source's name. */
  managedNodes: string[];
}

/** An index that can be read. */
export interface IndexView extends Layout {
  schema: string;
  query(sql: string, params?: unknown[]): Promise<Row[]>;
}

export interface IndexedHead {
  chainId: number;
  number: number;
  timestamp: number;
}

/** The last block that is indexed on each chain. */
export async function readIndexedHeads({
  schema,
  query,
}: Pick<IndexView, "schema" | "query">): Promise<IndexedHead[]> {
  const rows = await query(`select chain_id, latest_checkpoint from "${schema}"._ponder_checkpoint`);
  // A checkpoint is digits: 10 of timestamp, 16 of chain id, 16 of block number, then more.
  return rows.map(({ chain_id, latest_checkpoint }) => ({
    chainId: Number(chain_id),
    number: Number(String(latest_checkpoint).slice(26, 42)),
    timestamp: Number(String(latest_checkpoint).slice(0, 10)),
  }));
}
