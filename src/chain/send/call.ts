export interface Call {
  /** Undefined to create a contract. */
  to?: string;
  data: string;
  value?: bigint;
  /** Undefined to have the node estimate it. */
  gasLimit?: bigint;
  /** The names that the call is about, so that a revert can speak of them. */
  names?: readonly string[];
  /** Is awaited before the node sees the call, for a caller who must find it again after a crash. */
  beforeSending?(nonce: number): Promise<void>;
}

export interface SizedCall extends Call {
  gasLimit: bigint;
  /** Present on a call that can be cut down, for a node that will not mine it whole. */
  batch?: {
    /** Takes note that batches as large as this one do not get mined. */
    blame(): void;
    /** The first part of it, when the whole is larger than batches may now be. */
    refit(): Promise<SizedCall | undefined>;
  };
}
