import { unescape as decodePercents } from "node:querystring";
import { NodeUnreachableError, originOf } from "../chain/node";
import type { Rpc } from "../chain/rpc";
import { sleep } from "../chain/wait";
import { NamesteadError } from "../errors";
import { OutageLog } from "../outage-log";

const DEADLINE_MS = 2_000;
const CHECKUP_WAIT_MS = 300;

/** The node answered with an error, as it does for a call that reverts. */
export class RpcError extends NamesteadError {
  override name = "RpcError";

  /** @param error The node's own, which holds the data of a revert. */
  constructor(
    message: string,
    readonly error?: unknown,
  ) {
    super(message);
  }
}

/**
 * JSON-RPC for requests that someone is waiting on: one attempt, with a deadline. ethers' providers
 * do not fit, because they retry, and leave the socket of a request that timed out open.
 */
export class ImpatientRpc implements Rpc {
  readonly provider = null;
  readonly #url: URL;
  readonly #headers: Record<string, string> = { "content-type": "application/json" };
  readonly #outage: OutageLog;
  #isClosed = false;
  /** Pending from a missed deadline until the node has answered a trivial question. */
  #checkup: Promise<void> | undefined;

  constructor(url: string, log: (line: string) => void) {
    this.#outage = new OutageLog(`The node at ${originOf(url)}`, log);
    this.#url = new URL(url);
    const { username, password } = this.#url;
    if (username || password) {
      const credentials = Buffer.from(decodePercents(`${username}:${password}`));
      this.#headers.authorization = `Basic ${credentials.toString("base64")}`;
      this.#url.username = "";
      this.#url.password = "";
    }
  }

  async send(method: string, params: unknown[]): Promise<unknown> {
    if (this.#checkup) await Promise.race([this.#checkup, sleep(CHECKUP_WAIT_MS)]);
    if (this.#checkup) throw this.#unreachable();

    const reply = await this.#post(method, params);
    // One slow call proves little: a stranger's contract can cause it.
    if (reply === "late") this.#checkup ??= this.#waitForNode();
    if (typeof reply === "string") throw this.#unreachable();
    this.#outage.up();
    if (reply.error) throw new RpcError(`The node refused ${method}.`, reply.error);
    return reply.result;
  }

  close(): void {
    this.#isClosed = true;
  }

  async #post(
    method: string,
    params: unknown[],
  ): Promise<{ result?: unknown; error?: unknown } | "late" | "failed"> {
    const signal = AbortSignal.timeout(DEADLINE_MS);
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    try {
      const response = await fetch(this.#url, { method: "POST", headers: this.#headers, body, signal });
      const { result, error } = (await response.json()) as { result?: unknown; error?: unknown };
      // Some nodes give a revert the status 400. Other statuses come from what stands in front of one.
      const isAnswer = (response.ok || response.status === 400) && (result ?? error) !== undefined;
      return isAnswer ? { result, error } : "failed";
    } catch {
      return signal.aborted ? "late" : "failed";
    }
  }

  async #waitForNode(): Promise<void> {
    let isLate: boolean;
    do isLate = (await this.#post("eth_chainId", [])) === "late";
    while (isLate && !this.#isClosed);
    this.#checkup = undefined;
  }

  #unreachable(): NodeUnreachableError {
    this.#outage.down("does not answer. Until it does, only ordinary accounts log in, and without names.");
    return new NodeUnreachableError(`Cannot reach the node at ${this.#url.origin}.`);
  }
}
