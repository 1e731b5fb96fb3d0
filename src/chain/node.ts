import {
  assert,
  type Block,
  type BlockParams,
  FetchRequest,
  type JsonRpcError,
  type JsonRpcPayload,
  JsonRpcProvider,
  type JsonRpcResult,
  Network,
} from "ethers";
import { messageOf, NamesteadError, UsageError } from "../errors";
import { inSeconds } from "./time";
import { sleep } from "./wait";

const REQUEST_TIMEOUT_MS = 30_000;
/** A signer such as Clef asks a person first. */
const SIGNING_TIMEOUT_MS = 300_000;
const RETRY_PAUSES_MS = [100, 500];
/** Besu takes 80 connections in all, which other clients share. */
const MAX_CONNECTIONS = 16;
/** How ethers, Node.js and undici say that no JSON-RPC answer came. */
const OUTAGE_CODES = /^(TIMEOUT|SERVER_ERROR|ECONN\w+|EPIPE|ETIMEDOUT|UND_ERR_\w+)$/;

type Reply = JsonRpcResult | JsonRpcError;

/** The node gave no JSON-RPC answer. Whether it acted on the request is unknown. */
export class NodeUnreachableError extends NamesteadError {
  override name = "NodeUnreachableError";
}

/** Whether a request failed without an answer from the node, through our provider or the caller's own. */
export const isOutage = (error: unknown): boolean =>
  error instanceof NodeUnreachableError || OUTAGE_CODES.test(String((error as { code?: unknown })?.code));

/** A provider for private chains: it caches nothing, asks again when a reply is lost, and reads GoQuorum's blocks. */
export class NodeProvider extends JsonRpcProvider {
  readonly #origin: string;
  readonly #queue: Array<() => void> = [];
  #connections = 0;
  #lastId = 0;

  constructor(url: string, network: Network) {
    const origin = originOf(url);
    const request = new FetchRequest(url);
    request.timeout = REQUEST_TIMEOUT_MS;
    request.allowInsecureAuthentication = true;
    super(request, network, {
      staticNetwork: network,
      cacheTimeout: -1,
      pollingInterval: 250,
    });
    this.#origin = origin;
  }

  /** As ethers does it, but at once. Even without batches, it holds each request back for a millisecond. */
  override async send(method: string, params: JsonRpcPayload["params"]): ReturnType<JsonRpcProvider["send"]> {
    const assertAlive = (): void =>
      assert(!this.destroyed, "provider destroyed; cancelled request", "UNSUPPORTED_OPERATION", {
        operation: method,
      });
    const payload: JsonRpcPayload = { method, params, id: ++this.#lastId, jsonrpc: "2.0" };
    assertAlive();
    const replies = await this.#exchange(payload);
    assertAlive();

    const reply = replies.find(({ id }) => id === payload.id);
    assert(reply, "missing response for request", "BAD_DATA", { value: replies, info: { payload } });
    if ("error" in reply) throw this.getRpcError(payload, reply);
    return reply.result;
  }

  async #exchange(payload: JsonRpcPayload): Promise<Reply[]> {
    // Only the sender can tell a second attempt's refusal from the first attempt's success.
    const isWrite = /^eth_send(Raw)?Transaction$/.test(payload.method);
    const pauses = isWrite ? [] : [...RETRY_PAUSES_MS];
    for (;;) {
      try {
        return await this.#withConnection(() => this.#post(payload));
      } catch (error) {
        const pause = pauses.shift();
        // No `cause`: ethers puts the whole URL, which may hold a secret, into its errors.
        if (pause === undefined || /timeout/.test(messageOf(error))) throw this.#unreachable(error);
        await sleep(pause);
      }
    }
  }

  override _wrapBlock(block: BlockParams, network: Network): Block {
    return super._wrapBlock({ ...block, timestamp: inSeconds(BigInt(block.timestamp)) }, network);
  }

  async #withConnection<T>(request: () => Promise<T>): Promise<T> {
    if (this.#connections < MAX_CONNECTIONS) this.#connections++;
    else await new Promise<void>((resolve) => this.#queue.push(resolve));
    try {
      return await request();
    } finally {
      const next = this.#queue.shift();
      if (next) next();
      else this.#connections--;
    }
  }

  /** As ethers does it, but with the platform's UTF-8 coders. With its own, a batch of names is too slow to fill blocks. */
  async #post(payload: JsonRpcPayload): Promise<Reply[]> {
    const request = this._getConnection();
    request.body = new TextEncoder().encode(JSON.stringify(payload));
    request.setHeader("content-type", "application/json");
    if (payload.method === "eth_sendTransaction") request.timeout = SIGNING_TIMEOUT_MS;
    const response = await request.send();
    const replies = parseReplies(response.body);

    // Besu gives its refusals the status 400, and a request that is too large gets 413 from any node.
    const isRefusal = response.statusCode === 400 && replies?.every((reply) => "error" in reply);
    if (response.statusCode === 413) {
      const error = { code: -32600, message: "the request is too large" };
      return [{ id: payload.id, error }];
    }
    if (!isRefusal) response.assertOk();
    if (!replies) throw new Error("its answer is not JSON");
    return replies;
  }

  #unreachable(error: unknown): NodeUnreachableError {
    const reason = messageOf(error) || "connection refused";
    return new NodeUnreachableError(
      `Cannot reach the node at ${this.#origin} (${reason}). Check that it is running, and its URL.`,
    );
  }
}

function parseReplies(body: Uint8Array | null): Reply[] | undefined {
  try {
    return [JSON.parse(new TextDecoder().decode(body ?? undefined))].flat().map(Object);
  } catch {
    return undefined;
  }
}

/** The part of an RPC URL that is safe to show: its path and its credentials may be secret. */
export function originOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol === "http:" || parsed?.protocol === "https:") return parsed.origin;
  throw new UsageError("The RPC URL must start with http:// or https://, as in http://127.0.0.1:8545.");
}

/** Connects to the node at `url`, or says why that fails. */
export async function connectNode(url: string): Promise<NodeProvider> {
  const probe = new NodeProvider(url, new Network("unknown", 0));
  try {
    return new NodeProvider(url, new Network("private", BigInt(await probe.send("eth_chainId", []))));
  } catch (error) {
    if (error instanceof NamesteadError) throw error;
    throw new NodeUnreachableError(
      `The server at ${originOf(url)} does not answer eth_chainId as an Ethereum node would.`,
    );
  } finally {
    probe.destroy();
  }
}
