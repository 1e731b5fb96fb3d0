export interface SendOptions {
  /** Is given a line to show, each time that there is news, and every so often during a wait. */
  onProgress?(line: string): void;
  /** Stops the sending. What the node has already taken is still mined. */
  signal?: AbortSignal;
  /** The most to offer for a unit of gas, in wei. The default is ten times the going price, and at least 10 gwei. */
  maxFeePerGas?: bigint;
}
