export interface ChainStatus {
  chainId: number;
  /** Null until the first block is indexed. */
  indexedBlock: number | null;
  /** The chain's head, as last seen. */
  headBlock: number;
}

export interface IndexStatus {
  /** `following` from the moment that the index has reached the head of every chain. */
  state: "starting" | "backfilling" | "following";
  chains: ChainStatus[];
  /** What is holding the index up, such as a node that is away. */
  problem?: string;
  /** Whether it has for seconds been unable to follow a chain that has more blocks. */
  isStalled?: boolean;
}
